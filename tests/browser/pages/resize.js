import { resize } from '@cv/imgproc';

globalThis.outcome = resize([[0, 100]], [4, 1]).toArray();

import { align } from '../../../examples/align/align.js';

globalThis.outcome = align('box.png', 'box_in_scene.png').then(({ aligned }) => aligned.shape);

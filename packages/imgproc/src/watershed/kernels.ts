import { defineKernel } from '@cv/core/internal';
import { imgprocWatershed } from '@cv/wasm/imgproc/watershed';

export const watershedKernel = defineKernel(imgprocWatershed, 'watershed', [
  'in image',
  'inout markers',
]);

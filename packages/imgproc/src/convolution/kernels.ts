import { defineKernel } from '@cv/core/internal';
import { imgprocConvolution } from '@cv/wasm/imgproc/convolution';

export const correlateKernel = defineKernel(imgprocConvolution, 'correlate', [
  'in src',
  'out dst',
  'in kernel',
  'int anchorX',
  'int anchorY',
  'double delta',
  'int border',
]);

import { defineKernel } from '@cv/core/internal';
import { imgprocResize } from '@cv/wasm/imgproc/resize';

export const resizeKernel = defineKernel(imgprocResize, 'resize', [
  'in src',
  'out dst',
  'double zoomX',
  'double zoomY',
  'int interpolation',
]);

import { defineKernel } from '@cv/core/internal';
import { imgprocPyramid } from '@cv/wasm/imgproc/pyramid';

export const pyrDownKernel = defineKernel(imgprocPyramid, 'pyrDown', [
  'in src',
  'out dst',
  'int border',
]);

export const pyrUpKernel = defineKernel(imgprocPyramid, 'pyrUp', ['in src', 'out dst']);

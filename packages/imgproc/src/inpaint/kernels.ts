import { defineKernel } from '@cv/core/internal';
import { imgprocInpaint } from '@cv/wasm/imgproc/inpaint';

export const inpaintKernel = defineKernel(imgprocInpaint, 'inpaint', [
  'in src',
  'in mask',
  'out dst',
  'int radius',
  'bool isTelea',
]);

import { defineKernel } from '@cv/core/internal';
import { imgprocContours } from '@cv/wasm/imgproc/contours';

export const findContoursKernel = defineKernel(
  imgprocContours,
  'findContours',
  ['in image', 'int mode', 'int method', 'int offsetX', 'int offsetY'],
  'int[]',
);

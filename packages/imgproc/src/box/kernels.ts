import { defineKernel } from '@cv/core/internal';
import { imgprocBox } from '@cv/wasm/imgproc/box';

export const boxFilterKernel = defineKernel(imgprocBox, 'boxFilter', [
  'in src',
  'out dst',
  'int width',
  'int height',
  'int anchorX',
  'int anchorY',
  'bool normalize',
  'int border',
]);

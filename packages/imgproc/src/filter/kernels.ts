import { defineKernel } from '@cv/core/internal';
import { imgprocFilter } from '@cv/wasm/imgproc/filter';

export const separableFilterKernel = defineKernel(imgprocFilter, 'separableFilter', [
  'in src',
  'out dst',
  'in kernelX',
  'in kernelY',
  'int anchorX',
  'int anchorY',
  'double delta',
  'int border',
]);

import { defineKernel } from '@cv/core/internal';
import { imgprocHistogram } from '@cv/wasm/imgproc/histogram';

export const addHistogramKernel = defineKernel(imgprocHistogram, 'addHistogram', [
  'in image',
  'in? mask',
  'numbers axes',
  'in edges',
  'inout hist',
]);
export const backProjectKernel = defineKernel(imgprocHistogram, 'backProject', [
  'in image',
  'numbers axes',
  'in edges',
  'in values',
  'out dst',
]);
export const equalizingTableKernel = defineKernel(imgprocHistogram, 'equalizingTable', [
  'in src',
  'out table',
]);
export const compareHistKernel = defineKernel(
  imgprocHistogram,
  'compareHist',
  ['in first', 'in second', 'int method'],
  'double',
);

import { defineKernel } from '@cv/core/internal';
import { imgprocMedian } from '@cv/wasm/imgproc/median';

export const medianByNetworkKernel = defineKernel(imgprocMedian, 'medianByNetwork', [
  'in src',
  'out dst',
  'int size',
]);

export const medianByHistogramKernel = defineKernel(imgprocMedian, 'medianByHistogram', [
  'in src',
  'out dst',
  'int size',
]);

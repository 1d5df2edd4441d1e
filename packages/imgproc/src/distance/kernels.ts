import { defineKernel } from '@cv/core/internal';
import { imgprocDistance } from '@cv/wasm/imgproc/distance';

export const chamferDistanceKernel = defineKernel(imgprocDistance, 'chamferDistance', [
  'in src',
  'out dst',
  'numbers costs',
]);

export const labelledDistanceKernel = defineKernel(imgprocDistance, 'labelledDistance', [
  'in src',
  'out dst',
  'inout labels',
  'numbers costs',
  'int groups',
]);

export const euclideanDistanceKernel = defineKernel(imgprocDistance, 'euclideanDistance', [
  'in src',
  'out dst',
]);

import { defineKernel } from '@cv/core/internal';
import { calib3dHomogeneous } from '@cv/wasm/calib3d/homogeneous';

export const toHomogeneousKernel = defineKernel(calib3dHomogeneous, 'toHomogeneous', [
  'in src',
  'out dst',
]);
export const fromHomogeneousKernel = defineKernel(calib3dHomogeneous, 'fromHomogeneous', [
  'in src',
  'out dst',
]);
export const linesOfPointsKernel = defineKernel(calib3dHomogeneous, 'linesOfPoints', [
  'in points',
  'numbers matrix',
  'out lines',
]);

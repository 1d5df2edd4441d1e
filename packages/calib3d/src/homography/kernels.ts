import { defineKernel } from '@cv/core/internal';
import { calib3dHomography } from '@cv/wasm/calib3d/homography';

export const homographyErrorsKernel = defineKernel(calib3dHomography, 'homographyErrors', [
  'in pairs',
  'in models',
  'out errors',
]);
export const homographySumsKernel = defineKernel(
  calib3dHomography,
  'homographySums',
  ['in pairs', 'in? weights', 'numbers h', 'double limit', 'double scale', 'bool algebraic'],
  'double[]',
);

import { defineKernel } from '@cv/core/internal';
import { calib3dHomography } from '@cv/wasm/calib3d/homography';
import { ERRORS, SCORES } from '../robust/kernels.js';

export const homographyScoresKernel = defineKernel(
  calib3dHomography,
  'homographyScores',
  SCORES,
  'double[]',
);
export const homographyErrorsKernel = defineKernel(calib3dHomography, 'homographyErrors', ERRORS);
export const homographySumsKernel = defineKernel(
  calib3dHomography,
  'homographySums',
  ['in pairs', 'in? weights', 'numbers h', 'double limit', 'double scale', 'bool algebraic'],
  'double[]',
);

import { defineKernel } from '@cv/core/internal';
import { calib3dEpipolar } from '@cv/wasm/calib3d/epipolar';
import { ERRORS, SCORES } from '../robust/kernels.js';

export const fundamentalScoresKernel = defineKernel(
  calib3dEpipolar,
  'fundamentalScores',
  SCORES,
  'double[]',
);
export const fundamentalErrorsKernel = defineKernel(calib3dEpipolar, 'fundamentalErrors', ERRORS);
export const fundamentalMomentsKernel = defineKernel(
  calib3dEpipolar,
  'fundamentalMoments',
  ['in pairs', 'numbers f', 'double limit', 'double scale', 'bool algebraic'],
  'double[]',
);
export const triangulatePointsKernel = defineKernel(calib3dEpipolar, 'triangulatePoints', [
  'in first',
  'in second',
  'numbers cameras',
  'out points',
]);

import { defineKernel } from '@cv/core/internal';
import { calib3dAffine } from '@cv/wasm/calib3d/affine';
import { ERRORS, SCORES } from '../robust/kernels.js';

export const affine2DScoresKernel = defineKernel(
  calib3dAffine,
  'affine2DScores',
  SCORES,
  'double[]',
);
export const affine2DErrorsKernel = defineKernel(calib3dAffine, 'affine2DErrors', ERRORS);
export const affine3DScoresKernel = defineKernel(
  calib3dAffine,
  'affine3DScores',
  SCORES,
  'double[]',
);
export const affine3DErrorsKernel = defineKernel(calib3dAffine, 'affine3DErrors', ERRORS);
export const affineMomentsKernel = defineKernel(
  calib3dAffine,
  'affineMoments',
  ['in pairs', 'numbers model', 'double limit', 'double scale'],
  'double[]',
);

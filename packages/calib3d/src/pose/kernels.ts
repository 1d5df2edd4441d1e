import { defineKernel } from '@cv/core/internal';
import { calib3dPose } from '@cv/wasm/calib3d/pose';
import { ERRORS, SCORES } from '../robust/kernels.js';

export const poseScoresKernel = defineKernel(calib3dPose, 'poseScores', SCORES, 'double[]');
export const poseErrorsKernel = defineKernel(calib3dPose, 'poseErrors', ERRORS);
export const poseMomentsKernel = defineKernel(
  calib3dPose,
  'poseMoments',
  ['in data', 'numbers pose', 'numbers intrinsics', 'double limit', 'double scale'],
  'double[]',
);
export const controlMomentsKernel = defineKernel(
  calib3dPose,
  'controlMoments',
  ['in data', 'numbers weights'],
  'double[]',
);
export const traceRaysKernel = defineKernel(calib3dPose, 'traceRays', [
  'inout data',
  'numbers intrinsics',
]);

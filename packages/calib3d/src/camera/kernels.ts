import { defineKernel } from '@cv/core/internal';
import { calib3dCamera } from '@cv/wasm/calib3d/camera';

export const projectPointsKernel = defineKernel(calib3dCamera, 'projectPoints', [
  'in points',
  'out pixels',
  'numbers pose',
  'numbers intrinsics',
]);
export const projectionJacobianKernel = defineKernel(calib3dCamera, 'projectionJacobian', [
  'in points',
  'out jacobian',
  'numbers pose',
  'numbers turn',
  'numbers intrinsics',
]);
export const unprojectPointsKernel = defineKernel(calib3dCamera, 'unprojectPoints', [
  'in pixels',
  'out results',
  'numbers intrinsics',
  'numbers homography',
]);

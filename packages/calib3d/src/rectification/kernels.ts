import { defineKernel } from '@cv/core/internal';
import { calib3dRectification } from '@cv/wasm/calib3d/rectification';

export const undistortionMapsKernel = defineKernel(calib3dRectification, 'undistortionMaps', [
  'out first',
  'out? second',
  'numbers intrinsics',
  'numbers toRay',
  'int top',
]);

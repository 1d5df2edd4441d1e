import type * as declared from '@cv/calib3d/kernels/rectification';
import { CV_16S } from '@cv/core';
import { type DeviceKernel, deviceKernel } from '../../dispatch/device-kernel.js';
import { eachPixel } from '../../dispatch/grid.js';

/** The homography of a sensor that is tilted by the last two of a camera's numbers. */
function tiltOf(intrinsics: readonly number[]): number[] {
  const angles = intrinsics.slice(-2);
  const [[sinX, sinY], [cosX, cosY]] = [angles.map(Math.sin), angles.map(Math.cos)];
  return [cosX, 0, 0, -sinX * sinY, cosY, 0, sinY, -cosY * sinX, cosY * cosX];
}

export const undistortionKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.undistortionMapsKernel>('undistortionMaps', {
    operations: ['initUndistortRectifyMap', 'undistort'],
    run([first, second, lens, toRay, top], gpu) {
      const isFixed = first.depth === CV_16S;
      const args = { first, second, isFixed, lens, tilt: tiltOf(lens), toRay, top };
      gpu.launch('calib3d/undistortion_maps.cu:undistortionMaps', {}, eachPixel(first), args);
    },
  }),
];

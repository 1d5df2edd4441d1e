import type { Mat } from '@cv/core';
import type * as declared from '@cv/core/kernels/maths';
import {
  type DeviceKernel,
  deviceKernel,
  type Gpu,
  type LaunchArguments,
} from '../../dispatch/device-kernel.js';
import { eachValue } from '../../dispatch/grid.js';
import { typeOf } from '../../programs/types.js';

/** `like` is one of the outputs. Those that are not given are left out. */
function toPolar(gpu: Gpu, like: Mat, given: LaunchArguments): void {
  const args = { lengths: null, angles: null, squared: false, inDegrees: false, ...given };
  gpu.launch('core/polar.cu:toPolar', { T: typeOf(like) }, eachValue(like), args);
}

export const polarKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.magnitudeKernel>('magnitude', {
    operations: ['magnitude', 'magnitudeSqr'],
    pointwise: true,
    run: ([xs, ys, lengths, squared], gpu) => toPolar(gpu, lengths, { xs, ys, lengths, squared }),
  }),
  deviceKernel<typeof declared.phaseKernel>('phase', {
    operations: ['phase'],
    pointwise: true,
    run: ([xs, ys, angles, inDegrees], gpu) => toPolar(gpu, angles, { xs, ys, angles, inDegrees }),
  }),
  deviceKernel<typeof declared.cartToPolarKernel>('cartToPolar', {
    operations: ['cartToPolar'],
    pointwise: true,
    run: ([xs, ys, lengths, angles, inDegrees], gpu) =>
      toPolar(gpu, lengths, { xs, ys, lengths, angles, inDegrees }),
  }),
  deviceKernel<typeof declared.polarToCartKernel>('polarToCart', {
    operations: ['polarToCart'],
    pointwise: true,
    run([lengths, angles, xs, ys, inDegrees], gpu) {
      const args = { lengths, angles, xs, ys, inDegrees };
      gpu.launch('core/polar.cu:toCartesian', { T: typeOf(xs) }, eachValue(xs), args);
    },
  }),
];

import { CV_32F } from '@cv/core';
import { saturate } from '@cv/core/internal';
import type * as declared from '@cv/imgproc/kernels/threshold';
import { type DeviceKernel, deviceKernel } from '../../dispatch/device-kernel.js';
import { eachValue } from '../../dispatch/grid.js';
import { typeOf } from '../../programs/types.js';

export const thresholdKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.thresholdKernel>('threshold', {
    operations: ['threshold'],
    pointwise: true,
    run([src, dst, given, high, mode], gpu) {
      // An integer is above a level when it is above its floor.
      const isInteger = src.depth < CV_32F;
      const level = isInteger ? Math.floor(given) : given;
      const allAbove = isInteger && level < saturate(level, src.depth);
      const args = { src, dst, level, allAbove, high, mode };
      gpu.launch('imgproc/threshold.cu:threshold', { T: typeOf(src) }, eachValue(dst), args);
    },
  }),
  deviceKernel<typeof declared.thresholdAgainstMeanKernel>('thresholdAgainstMean', {
    operations: ['adaptiveThreshold'],
    pointwise: true,
    run([src, mean, dst, offset, above, otherwise], gpu) {
      const args = { src, mean, dst, offset, above, otherwise };
      const macros = { MEAN: typeOf(mean) };
      gpu.launch('imgproc/adaptive.cu:thresholdAgainstMean', macros, eachValue(dst), args);
    },
  }),
];

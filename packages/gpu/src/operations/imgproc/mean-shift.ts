import { CV_32S } from '@cv/core';
import type * as declared from '@cv/imgproc/kernels/mean-shift';
import { type DeviceKernel, deviceKernel } from '../../dispatch/device-kernel.js';
import { eachPixel } from '../../dispatch/grid.js';

export const meanShiftKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.meanShiftModesKernel>('meanShiftModes', {
    operations: ['meanShiftFiltering', 'meanShiftProc', 'meanShiftSegmentation'],
    run([src, colours, positions, radius, colourRadius, maxSteps, epsilon], gpu) {
      const isWide = positions?.depth === CV_32S;
      const args = { src, colours, positions, isWide, radius, colourRadius, maxSteps, epsilon };
      gpu.launch('imgproc/mean_shift.cu:meanShiftModes', {}, eachPixel(src), args);
    },
  }),
];

import { CV_32F, type Mat } from '@cv/core';
import type * as declared from '@cv/imgproc/kernels/pyramid';
import { type DeviceKernel, deviceKernel } from '../../dispatch/device-kernel.js';
import { eachPixel, eachValue } from '../../dispatch/grid.js';
import { typeOf } from '../../programs/types.js';

const macrosFor = (src: Mat) => ({
  T: typeOf(src),
  WORK: src.depth < CV_32F ? 'i32' : typeOf(src),
});

export const pyramidKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.pyrDownKernel>('pyrDown', {
    operations: ['pyrDown', 'buildPyramid'],
    run: ([src, dst, border], gpu) =>
      gpu.launch('imgproc/pyramid.cu:pyrDown', macrosFor(src), eachPixel(dst), {
        src,
        dst,
        border,
      }),
  }),
  deviceKernel<typeof declared.pyrUpKernel>('pyrUp', {
    operations: ['pyrUp'],
    run: ([src, dst], gpu) =>
      gpu.launch('imgproc/pyramid.cu:pyrUp', macrosFor(src), eachValue(dst), { src, dst }),
  }),
];

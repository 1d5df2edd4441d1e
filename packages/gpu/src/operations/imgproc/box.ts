import { CV_8U, CV_32F, CV_32S, CV_64F, type Depth, type Mat } from '@cv/core';
import type * as declared from '@cv/imgproc/kernels/box';
import { type DeviceKernel, deviceKernel } from '../../dispatch/device-kernel.js';
import { foldRectangles } from './fold.js';

/** The depth in which the host sums. */
function sumDepth(src: Mat, dst: Mat, area: number, normalize: boolean): Depth {
  if (dst.depth === CV_64F) return CV_64F;
  if (src.depth === CV_32F) return CV_32F;
  const fits = src.elemSize1() <= 2 && area <= (src.depth === CV_8U ? 2 ** 23 : 2 ** 15);
  return fits && !(dst.depth === CV_32S && normalize) ? CV_32S : CV_64F;
}

/** Whether the host has a 16-bit reciprocal for a mean of bytes, and so rounds its halves up. */
function hasExactReciprocal(area: number): boolean {
  if (area < 2 || area > 256) return false;
  const one = 2 ** (47 - Math.clz32(area - 1));
  return (255 * area + (area >> 1)) * (Math.ceil(one / area) * area - one) < one;
}

export const boxKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.boxFilterKernel>('boxFilter', {
    operations: ['blur', 'boxFilter'],
    run([src, dst, width, height, anchorX, anchorY, normalize, border], gpu) {
      const area = width * height;
      const window = { width, height, anchorX, anchorY, border };
      const isMeanOfBytes = normalize && src.depth === CV_8U && dst.depth === CV_8U;
      foldRectangles(gpu, src, dst, window, {
        operation: 'kSum',
        depth: sumDepth(src, dst, area, normalize),
        divisor: isMeanOfBytes && hasExactReciprocal(area) ? area : 0,
        factor: normalize ? 1 / area : 1,
      });
    },
  }),
];

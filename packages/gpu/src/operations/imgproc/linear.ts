/** Linear filters. */
import { CV_8U, CV_32F, CV_64F, type Mat } from '@cv/core';
import { makeType, valuesOf } from '@cv/core/internal';
import type { correlateKernel } from '@cv/imgproc/kernels/convolution';
import type { separableFilterKernel } from '@cv/imgproc/kernels/filter';
import { type DeviceKernel, deviceKernel, type Gpu } from '../../dispatch/device-kernel.js';
import { eachValue } from '../../dispatch/grid.js';
import { floatFor, typeOf } from '../../programs/types.js';
import { fitsHalo, WIDE_GROUP, type Window } from './window.js';

interface Sum {
  readonly delta: number;
  /** Whether a result halfway between two integers rounds up, and not to the even one. */
  readonly halvesUp: boolean;
}

export interface SeparableFilter extends Sum, Omit<Window, 'width' | 'height'> {
  readonly alongX: readonly number[];
  readonly alongY: readonly number[];
}

const macrosFor = (src: Mat, dst: Mat) => ({
  SRC: typeOf(src),
  WORK: floatFor(src, dst),
  DST: typeOf(dst),
});

/** The weights that are not 0, each with two indices: mirrored pairs first, and then single ones. */
function tapsOf(all: readonly number[]): { weights: number[]; places: number[] } {
  const pairs: number[] = [];
  const singles: number[] = [];
  for (const [i, weight] of all.entries()) {
    const mirror = all.length - 1 - i;
    if (weight === 0) continue;
    if (i === mirror || weight !== all[mirror]) singles.push(i, i);
    else if (i < mirror) pairs.push(i, mirror);
  }
  const places = pairs.concat(singles);
  return { weights: places.filter((_, i) => i % 2 === 0).map((place) => all[place]), places };
}

function correlate(gpu: Gpu, src: Mat, dst: Mat, all: readonly number[], how: Window & Sum): void {
  const { weights, places } = tapsOf(all);
  gpu.launch('imgproc/linear.cu:correlate', macrosFor(src, dst), eachValue(dst), {
    ...how,
    src,
    dst,
    weights,
    places: places.flatMap((place) => [place % how.width, Math.floor(place / how.width)]),
    taps: weights.length,
  });
}

export function filterSeparably(gpu: Gpu, src: Mat, dst: Mat, filter: SeparableFilter): void {
  const { alongX, alongY, ...how } = filter;
  const [width, height] = [alongX.length, alongY.length];
  const macros = macrosFor(src, dst);
  if (!fitsHalo(src, width)) {
    const type = makeType(macros.WORK === 'f64' ? CV_64F : CV_32F, src.channels);
    const columns = gpu.scratch([src.rows, src.cols], type);
    const down = { ...how, width: 1, height, anchorX: 0, delta: 0, halvesUp: false };
    correlate(gpu, src, columns, alongY, down);
    correlate(gpu, columns, dst, alongX, { ...how, width, height: 1, anchorY: 0 });
    return;
  }
  const [x, y] = [tapsOf(alongX), tapsOf(alongY)];
  gpu.launch('imgproc/linear.cu:filterSeparably', macros, eachValue(dst, WIDE_GROUP), {
    ...how,
    src,
    dst,
    width,
    weightsX: x.weights,
    placesX: x.places,
    tapsX: x.weights.length,
    weightsY: y.weights,
    placesY: y.places,
    tapsY: y.weights.length,
  });
}

/** Weights with which the host averages bytes in fixed point. A float holds those sums exactly. */
const averagesIn256ths = (weights: readonly number[]): boolean =>
  weights.every((weight) => weight >= 0 && Number.isInteger(256 * weight)) &&
  weights.reduce((total, weight) => total + weight) === 1;

export const linearKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof separableFilterKernel>('separableFilter', {
    operations: ['GaussianBlur', 'Scharr', 'sepFilter2D', 'Sobel'],
    run([src, dst, kernelX, kernelY, anchorX, anchorY, delta, border], gpu) {
      const [alongX, alongY] = [valuesOf(kernelX), valuesOf(kernelY)];
      const areBytes = src.depth === CV_8U && dst.depth === CV_8U;
      const halvesUp = areBytes && delta === 0 && [alongX, alongY].every(averagesIn256ths);
      filterSeparably(gpu, src, dst, { alongX, alongY, anchorX, anchorY, border, delta, halvesUp });
    },
  }),
  deviceKernel<typeof correlateKernel>('correlate', {
    operations: ['convolve', 'filter2D', 'Laplacian'],
    run([src, dst, kernel, anchorX, anchorY, delta, border], gpu) {
      const window = { width: kernel.cols, height: kernel.rows, anchorX, anchorY, border };
      correlate(gpu, src, dst, valuesOf(kernel), { ...window, delta, halvesUp: false });
    },
  }),
];

import { CV_16S, type Mat } from '@cv/core';
import type * as declared from '@cv/imgproc/kernels/warp';
import { type DeviceKernel, deviceKernel, type Gpu } from '../../dispatch/device-kernel.js';
import { eachPixel } from '../../dispatch/grid.js';
import { floatFor, typeOf } from '../../programs/types.js';
import { interpolationWeights, type Method, tapsOf } from './interpolation.js';

const SUBPIXELS = 32;

const weightTables = new Map<number, readonly number[]>([[1, []]]);

/** The weights of `taps` neighbours for each subpixel. */
function weightTable(taps: number): readonly number[] {
  const table =
    weightTables.get(taps) ??
    Array.from({ length: SUBPIXELS }, (_, i) => interpolationWeights(taps, i / SUBPIXELS)).flat();
  weightTables.set(taps, table);
  return table;
}

/** What imgproc/sampler.cuh needs for an image and a method. */
function samplerFor(src: Mat, method: Method) {
  const TAPS = tapsOf(method);
  return { macros: { T: typeOf(src), WORK: floatFor(src), TAPS }, weights: weightTable(TAPS) };
}

/** Whether a 2×3 matrix keeps all of `dst` within the reach of 30 bits, ten of them fraction. */
function fitsFixedPoint(matrix: readonly number[], { cols, rows }: Mat): boolean {
  const [a, b, c, d, e, f] = matrix.map(Math.abs);
  return Math.max(a * cols + b * rows + c, d * cols + e * rows + f) < 2 ** 20;
}

type ArgumentsOf<Kernel extends { run(args: never): unknown }> = Parameters<Kernel['run']>[0];

function warpByMatrix(
  [src, dst, given, method, border, borderValue]: ArgumentsOf<typeof declared.warpKernel>,
  gpu: Gpu,
): void {
  const { macros, weights } = samplerFor(src, method);
  const isAffine = given.length === 6 && fitsFixedPoint(given, dst);
  const matrix = given.length === 6 ? [...given, 0, 0, 1] : given;
  const args = { src, dst, matrix, isAffine, weights, border, borderValue };
  gpu.launch('imgproc/warp.cu:warpByMatrix', macros, eachPixel(dst), args);
}

function warpByMaps(
  [src, dst, map1, map2, method, border, borderValue]: ArgumentsOf<typeof declared.remapKernel>,
  gpu: Gpu,
): void {
  const { macros, weights } = samplerFor(src, method);
  const isFixed = map1.depth === CV_16S;
  const args = { src, dst, map1, map2, isFixed, weights, border, borderValue };
  gpu.launch('imgproc/warp.cu:warpByMaps', macros, eachPixel(dst), args);
}

const BY_MATRIX = ['warpAffine', 'warpPerspective', 'warpRotate'];

export const warpKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.warpKernel>('warp', { operations: BY_MATRIX, run: warpByMatrix }),
  deviceKernel<typeof declared.warpOverKernel>('warpOver', {
    operations: BY_MATRIX,
    run: warpByMatrix,
  }),
  deviceKernel<typeof declared.remapKernel>('remap', { operations: ['remap'], run: warpByMaps }),
  deviceKernel<typeof declared.remapOverKernel>('remapOver', {
    operations: ['remap'],
    run: warpByMaps,
  }),
];

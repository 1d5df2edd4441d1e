import { CV_8U, CV_32F, CV_32S, CV_64F, type Mat } from '@cv/core';
import { makeType } from '@cv/core/internal';
import type * as declared from '@cv/imgproc/kernels/resize';
import { type DeviceKernel, deviceKernel, type Gpu } from '../../dispatch/device-kernel.js';
import { eachValue } from '../../dispatch/grid.js';
import { bitsOf, floatFor, typeOf } from '../../programs/types.js';
import { Method, tapsOf } from './interpolation.js';
import {
  type Axis,
  averaged,
  enlargedByArea,
  interpolated,
  nearest,
  nearestCentre,
  type Stretch,
} from './resize-axis.js';

interface Plan {
  readonly x: Axis;
  readonly y: Axis;
  /** Whether the weights are short binary fractions, and nothing is rounded but the result. */
  readonly exact: boolean;
}

function planOf(src: Mat, dst: Mat, zoomX: number, zoomY: number, method: Method): Plan {
  const isBytes = src.depth === CV_8U;
  const halves = zoomX === 0.5 && zoomY === 0.5 && [Method.Linear, Method.Area].includes(method);
  const exact = (method === Method.LinearExact && src.depth < CV_32S) || (halves && isBytes);
  const exactBits = isBytes ? 8 : 16;
  const axis = (stretch: Stretch): Axis => {
    if (method === Method.Nearest) return nearest(stretch);
    if (method === Method.NearestExact) return nearestCentre(stretch);
    if (method !== Method.Area)
      return interpolated(stretch, tapsOf(method), exact ? exactBits : 52);
    return zoomX <= 1 && zoomY <= 1 ? averaged(stretch) : enlargedByArea(stretch);
  };
  return {
    x: axis({ from: src.cols, to: dst.cols, zoom: zoomX }),
    y: axis({ from: src.rows, to: dst.rows, zoom: zoomY }),
    exact,
  };
}

function resizeNearest(gpu: Gpu, src: Mat, dst: Mat, { x, y }: Plan): void {
  const args = { src, dst, columns: x.first, rows: y.first };
  gpu.launch('imgproc/resize.cu:resizeNearest', { T: bitsOf(dst) }, eachValue(dst), args);
}

function resizeLinearBytes(gpu: Gpu, src: Mat, dst: Mat, { x, y, exact }: Plan): void {
  const firstWeights = ({ taps, weights }: Axis) => weights.filter((_, i) => i % taps === 0);
  gpu.launch('imgproc/resize.cu:resizeLinearBytes', { T: 'u8' }, eachValue(dst), {
    src,
    dst,
    columns: x.first,
    rows: y.first,
    leftWeights: firstWeights(x).map((left) => left * 2 ** 14),
    lowerWeights: firstWeights(y).map((upper) => (1 - upper) * 2 ** (exact ? 8 : 15)),
    columnTaps: x.taps,
    rowTaps: y.taps,
    exact,
  });
}

/** Exact sums are multiples of 2^-32, so this moves none but the halves to another integer. */
const HALVES_UP = 2 ** -34;

/** The pass along rows runs on whichever image has fewer of them. */
function resizeSeparable(gpu: Gpu, src: Mat, dst: Mat, { x, y, exact }: Plan): void {
  const WORK = exact ? 'f64' : floatFor(src);
  const pass = (from: Mat, to: Mat, isVertical: boolean, bias: number) => {
    const macros = { SRC: typeOf(from), DST: typeOf(to), WORK };
    const args = { src: from, dst: to, ...(isVertical ? y : x), isVertical, bias };
    gpu.launch('imgproc/resample.cu:resampleAxis', macros, eachValue(to), args);
  };
  const shrinks = dst.rows <= src.rows;
  const between = gpu.scratch(
    shrinks ? [dst.rows, src.cols] : [src.rows, dst.cols],
    makeType(WORK === 'f64' ? CV_64F : CV_32F, src.channels),
  );
  pass(src, between, shrinks, 0);
  pass(between, dst, !shrinks, exact ? HALVES_UP : 0);
}

export const resizeKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.resizeKernel>('resize', {
    operations: ['resize'],
    run([src, dst, zoomX, zoomY, method], gpu) {
      const plan = planOf(src, dst, zoomX, zoomY, method);
      const taps = Math.max(plan.x.taps, plan.y.taps);
      const overshoots = tapsOf(method) > 2;
      if (taps === 1) resizeNearest(gpu, src, dst, plan);
      else if (src.depth === CV_8U && taps === 2 && !overshoots)
        resizeLinearBytes(gpu, src, dst, plan);
      else resizeSeparable(gpu, src, dst, plan);
    },
  }),
];

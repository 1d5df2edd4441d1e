import {
  CV_64F,
  type Mat,
  NORM_HAMMING,
  NORM_HAMMING2,
  NORM_INF,
  NORM_L1,
  NORM_L2SQR,
  REDUCE_AVG,
  REDUCE_MAX,
  REDUCE_MIN,
  REDUCE_SUM2,
} from '@cv/core';
import type * as declared from '@cv/core/kernels/statistics';
import { type DeviceKernel, deviceKernel, type Gpu } from '../../dispatch/device-kernel.js';
import type { Grid } from '../../dispatch/grid.js';
import { floatFor } from '../../programs/types.js';
import { Fold, GROUP_THREADS, reduceInto, slicesFor, Term, totalOf } from './totals.js';

const TERM_OF_NORM: Readonly<Record<number, Term>> = {
  [NORM_INF]: Term.Magnitude,
  [NORM_L1]: Term.Magnitude,
  [NORM_L2SQR]: Term.Square,
  [NORM_HAMMING]: Term.Bits,
  [NORM_HAMMING2]: Term.BitPairs,
};

/** The least and greatest value, then the first pixel with each; nothing if no value counts. */
export function extremesOf(gpu: Gpu, src: Mat, mask: Mat | null = null): Float64Array {
  const groups = slicesFor(src.total() * src.channels, GROUP_THREADS);
  const found = gpu.scratch([groups, 4], CV_64F);
  const grid: Grid = { groups: [groups, 1], group: [GROUP_THREADS, 1] };
  gpu.launch('core/extremes.cu:findExtremes', { WORK: floatFor(src) }, grid, {
    src,
    depth: src.depth,
    mask,
    found,
  });

  // The groups' results are so few that a second launch would cost more than their download.
  const { data } = found;
  let [low, high, lowAt, highAt] = [Infinity, -Infinity, Infinity, Infinity];
  for (let i = 0; i < data.length; i += 4) {
    const [least, greatest, leastAt, greatestAt] = data.subarray(i, i + 4);
    if (leastAt < 0) continue;
    if (least < low || (least === low && leastAt < lowAt)) [low, lowAt] = [least, leastAt];
    if (greatest > high || (greatest === high && greatestAt < highAt))
      [high, highAt] = [greatest, greatestAt];
  }
  return lowAt === Infinity ? new Float64Array() : Float64Array.of(low, high, lowAt, highAt);
}

export const statisticsKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.channelSumsKernel>('channelSums', {
    operations: ['sum', 'absSum', 'sqrSum', 'mean', 'meanStdDev'],
    run([a, mask, absolute, squares], gpu) {
      const terms = [absolute ? Term.Magnitude : Term.Value, ...(squares ? [Term.Square] : [])];
      const sums = gpu.scratch([terms.length, a.channels], CV_64F);
      for (const [y, term] of terms.entries())
        reduceInto(gpu, { a, mask, term, fold: Fold.Sum }, sums.row(y));
      return Float64Array.from(sums.data);
    },
  }),
  deviceKernel<typeof declared.normKernel>('norm', {
    operations: ['norm', 'PSNR', 'normalize'],
    run([a, b, mask, type], gpu) {
      const fold = type === NORM_INF ? Fold.Greatest : Fold.Sum;
      return Math.max(totalOf(gpu, { a, b, mask, term: TERM_OF_NORM[type], fold }), 0);
    },
  }),
  deviceKernel<typeof declared.minMaxKernel>('minMax', {
    operations: ['minMaxLoc', 'minMaxIdx', 'normalize'],
    run: ([src, mask], gpu) => extremesOf(gpu, src, mask),
  }),
  deviceKernel<typeof declared.countNonZeroKernel>('countNonZero', {
    operations: ['countNonZero'],
    run: ([a], gpu) => totalOf(gpu, { a, term: Term.NonZero, fold: Fold.Sum }),
  }),
  deviceKernel<typeof declared.firstOutOfRangeKernel>('firstOutOfRange', {
    operations: ['checkRange'],
    run([a, low, high], gpu) {
      const index = totalOf(gpu, {
        a,
        term: Term.IndexIfOutside,
        range: [low, high],
        fold: Fold.Least,
      });
      return index === Infinity ? -1 : index;
    },
  }),
  deviceKernel<typeof declared.reduceKernel>('reduce', {
    operations: ['reduce'],
    run([a, dst, , type], gpu) {
      const term = type === REDUCE_SUM2 ? Term.Square : Term.Value;
      const fold =
        type === REDUCE_MAX ? Fold.Greatest : type === REDUCE_MIN ? Fold.Least : Fold.Sum;
      const divisor = type === REDUCE_AVG ? a.total() / dst.total() : 1;
      reduceInto(gpu, { a, term, fold, divisor }, dst);
    },
  }),
];

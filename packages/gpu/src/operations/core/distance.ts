import { CV_32F, CV_32S, CV_64F, type Mat } from '@cv/core';
import { withScope } from '@cv/core/internal';
import type * as declared from '@cv/core/kernels/distance';
import {
  type DeviceKernel,
  deviceKernel,
  type Gpu,
  type LaunchArguments,
} from '../../dispatch/device-kernel.js';
import { eachPixel, type Grid, threads } from '../../dispatch/grid.js';

/** Each thread measures SPAN × SPAN pairs. */
const SPAN = 4;
/** A search holds about this many distances at a time. */
const BATCH_PAIRS = 2 ** 23;
/** For more neighbours than this, sorting is less work than a pass for each. */
const MOST_PICKED = 32;
const GROUP = [128, 1] as const;

interface Search {
  readonly query: Mat;
  readonly train: Mat;
  readonly norm: number;
  readonly mask?: Mat | null;
  readonly maskIsTransposed?: boolean;
}

function measure(gpu: Gpu, search: Search, distances: Mat, firstQuery = 0): void {
  const { query, train, norm, mask = null, maskIsTransposed = false } = search;
  const grid = threads([distances.cols / SPAN, distances.rows / SPAN], [16, 16]);
  gpu.launch('core/distance.cu:measureRows', { NORM: norm, SPAN }, grid, {
    query,
    train,
    mask,
    distances,
    firstQuery,
    maskIsTransposed,
    areFloats: query.depth === CV_32F,
    wantsIntegers: distances.depth === CV_32S,
  });
}

/** Calls `visit` with the distances of one batch of queries after another. */
function forEachBatch(
  gpu: Gpu,
  search: Search,
  visit: (measured: Mat, firstQuery: number, gpu: Gpu) => void,
): void {
  const { query, train } = search;
  const batch = Math.min(Math.ceil(BATCH_PAIRS / train.rows), query.rows);
  const room = gpu.scratch([batch, train.rows], CV_32F);
  for (let first = 0; first < query.rows; first += batch) {
    const measured = room.rowRange(0, Math.min(batch, query.rows - first));
    measure(gpu, search, measured, first);
    // A batch's own working memory is given back before the next.
    withScope('BFMatcher', (scope) => visit(measured, first, { ...gpu, scratch: scope.temporary }));
  }
}

const groupForEachRow = ({ rows }: Mat): Grid => ({ groups: [rows, 1], group: GROUP });

/** Each row's distances and indices in order, as 64-bit keys. */
function sortedKeys(gpu: Gpu, measured: Mat): Mat {
  let [keys, spare] = [0, 1].map(() => gpu.scratch([measured.rows, measured.cols], CV_64F));
  const grid = eachPixel(measured, GROUP);
  gpu.launch('core/neighbours.cu:makeKeys', {}, grid, { measured, keys });
  for (let run = 1; run < measured.cols; run *= 2) {
    gpu.launch('core/neighbours.cu:mergeRuns', {}, grid, { keys, merged: spare, run });
    [keys, spare] = [spare, keys];
  }
  return keys;
}

/** The pairs of one batch that are within `radius`, as (query, train, distance). */
function pairsWithin(gpu: Gpu, measured: Mat, firstQuery: number, radius: number): Float64Array {
  const counts = gpu.scratch([1, measured.rows], CV_32S);
  const list = (outputs: LaunchArguments) => {
    const args = { ...outputs, measured, radius };
    gpu.launch('core/neighbours.cu:listNear', {}, groupForEachRow(measured), args);
  };
  list({ counts, pairs: null, starts: [] });
  const starts = new Int32Array(measured.rows + 1);
  counts.data.forEach((count, y) => {
    starts[y + 1] = starts[y] + count;
  });
  const total = starts[measured.rows];
  const result = new Float64Array(3 * total);
  if (total === 0) return result;

  const pairs = gpu.scratch([total, 2], CV_32S);
  list({ counts: null, pairs, starts });
  const words = pairs.data;
  const floats = new Float32Array(words.buffer, words.byteOffset, words.length);
  for (let y = 0, i = 0; i < total; i++) {
    while (i === starts[y + 1]) y++;
    result[3 * i] = firstQuery + y;
    result[3 * i + 1] = words[2 * i];
    result[3 * i + 2] = floats[2 * i + 1];
  }
  return result;
}

function joined(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export const distanceKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.rowDistancesKernel>('rowDistances', {
    operations: ['batchDistance'],
    run: ([query, train, distances, norm], gpu) => measure(gpu, { query, train, norm }, distances),
  }),
  deviceKernel<typeof declared.nearestRowsKernel>('nearestRows', {
    operations: ['BFMatcher', 'batchDistance'],
    run([query, train, mask, indices, distances, norm, maskIsTransposed], gpu) {
      const search = { query, train, norm, mask, maskIsTransposed };
      forEachBatch(gpu, search, (measured, firstQuery, batch) => {
        const results = { indices, distances, firstQuery };
        if (indices.cols <= MOST_PICKED) {
          const grid = groupForEachRow(measured);
          batch.launch('core/neighbours.cu:pickNearest', {}, grid, { ...results, measured });
        } else {
          const keys = sortedKeys(batch, measured);
          const grid = threads([indices.cols, keys.rows], GROUP);
          batch.launch('core/neighbours.cu:takeSorted', {}, grid, { ...results, keys });
        }
      });
    },
  }),
  deviceKernel<typeof declared.rowsWithinKernel>('rowsWithin', {
    operations: ['BFMatcher'],
    run([query, train, mask, norm, radius], gpu) {
      const parts: Float64Array[] = [];
      forEachBatch(gpu, { query, train, norm, mask }, (measured, firstQuery, batch) => {
        parts.push(pairsWithin(batch, measured, firstQuery, radius));
      });
      return joined(parts);
    },
  }),
];

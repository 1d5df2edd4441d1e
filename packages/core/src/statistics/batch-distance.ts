import { rowDistancesKernel } from '../distance/kernels.js';
import {
  checkRowNorm,
  nearestQueries,
  nearestRows,
  requireComparable,
} from '../distance/nearest.js';
import {
  argumentError,
  checkFlag,
  checkInteger,
  checkOptions,
  MAX_INT,
} from '../errors/arguments.js';
import { NORM_HAMMING, NORM_L2, type NormType } from '../flags/norms.js';
import { CMP_EQ, compare } from '../logic/compare.js';
import { type InputArray, inputMat, ONE_BYTE, requireType, valuesOf } from '../mat/input.js';
import { Mat } from '../mat/mat.js';
import { output } from '../mat/output.js';
import { saturate } from '../mat/saturate.js';
import { CV_8U, CV_32F, CV_32S } from '../mat/type-names.js';

/** The options of {@link batchDistance}. */
export interface BatchDistanceOptions {
  /** `NORM_L2` (the default), `NORM_L1`, `NORM_L2SQR`, or for CV_8U a Hamming norm. */
  normType?: NormType;
  /** How many of the nearest rows to list for each row of `src1`. Default: 0, all of them in order. */
  K?: number;
  /** CV_8UC1, with a row for each of `src1` and a column for each of `src2`: the pairs that count. */
  mask?: InputArray | null;
  /**
   * If not 0, it is added to each new index, and the neighbours that are already in `dist` and
   * `nidx` compete with the new ones. This searches several `src2` in turn. Default: 0.
   */
  update?: number;
  /** With a `K` of 1, keeps only the pairs that are each other's nearest. Default: false. */
  crosscheck?: boolean;
  /** Receives the distances. */
  dist?: Mat | null;
  /** Receives the indices. */
  nidx?: Mat | null;
}

/** What {@link batchDistance} returns. Both have a row for each row of `src1`. */
export interface Distances {
  /** A pair that does not count is as far apart as the depth can say. */
  dist: Mat;
  /** CV_32S: the rows of `src2`, nearest first, or -1. It has no columns if `K` is 0. */
  nidx: Mat;
}

const DEPTHS = { CV_32F, CV_32S };
const MAX_FLOAT = 2 ** 128 - 2 ** 104;
const farthest = (dist: Mat): number => (dist.depth === CV_32S ? MAX_INT : MAX_FLOAT);

/**
 * The distance from each row of `src1` to each row of `src2`, or to the `K` nearest. Rows are CV_8U
 * or CV_32F. `dtype` is CV_32F, CV_32S, or -1 for CV_32S with a Hamming norm and CV_32F otherwise.
 */
export function batchDistance(
  src1: InputArray,
  src2: InputArray,
  dtype: number,
  options: BatchDistanceOptions = {},
): Distances {
  const fn = 'batchDistance';
  const query = inputMat(fn, 'src1', src1, CV_32F);
  const train = inputMat(fn, 'src2', src2, CV_32F);
  checkOptions(fn, options);
  const norm = checkRowNorm(fn, options.normType ?? NORM_L2);
  requireComparable(fn, ['src1', 'src2'], query, train, norm);
  const natural = norm >= NORM_HAMMING ? CV_32S : CV_32F;
  const depth = dtype === -1 ? natural : checkFlag(fn, 'dtype', dtype, DEPTHS);
  const wanted = checkInteger(fn, 'K', options.K ?? 0, 0);
  const update = checkInteger(fn, 'update', options.update ?? 0);
  if (options.crosscheck && wanted !== 1)
    throw argumentError(fn, 'K', '1 for crosscheck', `${wanted}`);
  if (query.cols === 0 && query.rows > 0) {
    throw argumentError(fn, 'src1', 'at least one column wide', String(query), 'BAD_SIZE');
  }
  const resumes =
    update !== 0 && wanted > 0 && options.nidx instanceof Mat && !options.nidx.empty();
  const k = resumes ? wanted : Math.min(wanted, train.rows);
  const mask = readPairs(fn, options.mask, query, train);
  const dist = output(fn, query, [query.rows, k || train.rows], depth, options.dist, {
    name: 'dist',
  });
  const nidx = output(fn, query, [query.rows, k], CV_32S, options.nidx, { name: 'nidx' });
  if (query.empty() || train.empty()) return { dist, nidx };

  if (k === 0) {
    rowDistancesKernel.run([query, train, dist, norm]);
    if (mask) dist.setTo(farthest(dist), { mask: compare(mask, 0, CMP_EQ) });
    return { dist, nidx };
  }
  const found = nearestRows(fn, query, train, mask, norm, k);
  const [indices, distances] = [found.indices.data, found.distances.data];
  const partners = options.crosscheck ? nearestQueries(fn, query, train, mask, norm).data : null;
  const isMissing = (i: number) =>
    indices[i] < 0 || (partners !== null && partners[indices[i]] !== i);
  keepNearest({ dist, nidx }, resumes, (i) =>
    isMissing(i) ? [farthest(dist), -1] : [distances[i], indices[i] + update],
  );
  return { dist, nidx };
}

function readPairs(fn: string, value: unknown, query: Mat, train: Mat): Mat | null {
  if (value === undefined || value === null) return null;
  const mask = inputMat(fn, 'mask', value, CV_8U);
  if (mask.empty()) return null;
  requireType(fn, 'mask', mask, ONE_BYTE);
  if (mask.rows === query.rows && mask.cols === train.rows) return mask;
  throw argumentError(fn, 'mask', `${query.rows}×${train.rows}`, String(mask), 'BAD_SIZE');
}

/** Fills each row with the nearest of the new neighbours and, if `resumes`, of those that it has. */
function keepNearest(
  { dist, nidx }: Distances,
  resumes: boolean,
  neighbour: (i: number) => [distance: number, index: number],
): void {
  const k = nidx.cols;
  const [oldDistances, oldIndices] = resumes ? [valuesOf(dist), valuesOf(nidx)] : [[], []];
  const [distances, indices] = [dist.data, nidx.data];
  for (let y = 0; y < nidx.rows; y++) {
    for (let x = 0, old = y * k, fresh = y * k; x < k; x++) {
      let [distance, index] = neighbour(fresh);
      if (resumes && oldDistances[old] <= distance)
        [distance, index] = [oldDistances[old], oldIndices[old++]];
      else fresh++;
      distances[y * dist.step1() + x] = saturate(distance, dist.depth);
      indices[y * nidx.step1() + x] = index;
    }
  }
}

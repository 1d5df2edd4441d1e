import type { Flag } from '@cv/core';
import {
  argumentError,
  checkFlag,
  checkInteger,
  checkNumber,
  checkOptions,
  describe,
  either,
} from '@cv/core/internal';

/** The kind of index that {@link FlannBasedMatcher} builds. */
export type FlannAlgorithm = Flag<'FlannAlgorithm', 0 | 1 | 6>;
/** None: an exact search by Euclidean distance. */
export const FLANN_INDEX_LINEAR: FlannAlgorithm = 0;
/** Randomised k-d trees, by Euclidean distance, for CV_32F or CV_8U descriptors. */
export const FLANN_INDEX_KDTREE: FlannAlgorithm = 1;
/** Locality-sensitive hashing, by Hamming distance, for binary descriptors. */
export const FLANN_INDEX_LSH: FlannAlgorithm = 6;
/** As `checks`: an exact search. */
export const FLANN_CHECKS_UNLIMITED = -1;

/** How the index is built. */
export interface FlannIndexParams {
  /** Default: `FLANN_INDEX_LSH` for CV_8U descriptors, and `FLANN_INDEX_KDTREE` for CV_32F. */
  algorithm?: FlannAlgorithm;
  /** The number of k-d trees, up to 64. Default: 4. */
  trees?: number;
  /** The number of hash tables, up to 256. More find more, and take longer. Default: 12. */
  tableNumber?: number;
  /** The bits in a hash key, up to 32. Fewer find more, and take longer. Default: 0, to suit the number of rows. */
  keySize?: number;
  /** In how many bits a searched key may differ from the query's, up to 3. Default: 1. */
  multiProbeLevel?: number;
}

/** How hard a search tries. */
export interface FlannSearchParams {
  /** The leaves of the k-d trees to visit for each query, of up to 32 rows each. Default: 64. */
  checks?: number;
  /** Accepted, as OpenCV's is, and without effect: `checks` alone ends a search. */
  eps?: number;
  /** Accepted, as OpenCV's is, and without effect: matches always come nearest first. */
  sorted?: boolean;
}

/** The settings of {@link FlannBasedMatcher}. */
export interface FlannBasedMatcherOptions {
  indexParams?: FlannIndexParams;
  searchParams?: FlannSearchParams;
  /** The same seed gives the same index. A 32-bit integer. Default: 0. */
  seed?: number;
}

/** The settings with the defaults filled in, but for `algorithm`, which may wait for the data. */
export interface FlannSettings {
  readonly indexParams: Readonly<Required<Omit<FlannIndexParams, 'algorithm'>> & FlannIndexParams>;
  readonly searchParams: { readonly checks: number };
  readonly seed: number;
}

/** A search that ignored a misspelt setting would only seem a little worse. */
function checkKeys(fn: string, name: string, value: object, known: readonly string[]): void {
  if (typeof value !== 'object' || value === null)
    throw argumentError(fn, name, 'an object', describe(value));
  const stray = Object.keys(value).find((key) => !known.includes(key));
  if (stray) throw argumentError(fn, `each key of ${name}`, either(known), describe(stray));
}

export function readFlannOptions(fn: string, options: FlannBasedMatcherOptions): FlannSettings {
  checkOptions(fn, options);
  checkKeys(fn, 'options', options, ['indexParams', 'searchParams', 'seed']);
  const { indexParams: index = {}, searchParams: search = {}, seed = 0 } = options;
  checkKeys(fn, 'indexParams', index, [
    'algorithm',
    'trees',
    'tableNumber',
    'keySize',
    'multiProbeLevel',
  ]);
  checkKeys(fn, 'searchParams', search, ['checks', 'eps', 'sorted']);
  checkNumber(fn, 'eps', search.eps ?? 0, 0);
  const { algorithm } = index;
  const algorithms = { FLANN_INDEX_LINEAR, FLANN_INDEX_KDTREE, FLANN_INDEX_LSH };
  return Object.freeze({
    indexParams: Object.freeze({
      ...(algorithm !== undefined && {
        algorithm: checkFlag(fn, 'algorithm', algorithm, algorithms),
      }),
      trees: checkInteger(fn, 'trees', index.trees ?? 4, 1, 64),
      tableNumber: checkInteger(fn, 'tableNumber', index.tableNumber ?? 12, 1, 256),
      keySize: checkInteger(fn, 'keySize', index.keySize ?? 0, 0, 32),
      multiProbeLevel: checkInteger(fn, 'multiProbeLevel', index.multiProbeLevel ?? 1, 0, 3),
    }),
    searchParams: Object.freeze({
      checks:
        search.checks === FLANN_CHECKS_UNLIMITED
          ? search.checks
          : checkInteger(fn, 'checks', search.checks ?? 64, 1),
    }),
    seed: checkInteger(fn, 'seed', seed),
  });
}

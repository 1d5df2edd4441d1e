import {
  CV_32F,
  type InputArray,
  KMEANS_PP_CENTERS,
  KMEANS_RANDOM_CENTERS,
  type KmeansFlags,
  kmeans,
  type Mat,
  NORM_L2,
  type TermCriteriaLike,
  vconcat,
} from '@cv/core';
import {
  argumentError,
  checkFlag,
  checkInteger,
  checkOptions,
  inputMat,
  readTermCriteria,
  requireComparable,
} from '@cv/core/internal';

/** The settings of {@link BOWKMeansTrainer}. */
export interface BOWKMeansTrainerOptions {
  /** The number of words. */
  clusterCount: number;
  /** When each attempt stops. Default: after 100 iterations, or once no word moves. */
  termcrit?: TermCriteriaLike;
  /** How many times to start afresh; the most compact vocabulary is kept. Default: 3. */
  attempts?: number;
  /** `KMEANS_PP_CENTERS`, the default, or `KMEANS_RANDOM_CENTERS`. */
  flags?: KmeansFlags;
  /** The same seed gives the same vocabulary. Default: 0. */
  seed?: number | bigint;
}

/** Learns a vocabulary of visual words by clustering descriptors (Csurka et al., 2004). */
export class BOWKMeansTrainer {
  /** The settings in use, with the defaults filled in. */
  readonly options: Readonly<Required<BOWKMeansTrainerOptions>>;
  #added: Mat[] = [];

  constructor(options: BOWKMeansTrainerOptions) {
    const fn = 'BOWKMeansTrainer';
    checkOptions(fn, options);
    const { termcrit = [0, 0, 0], attempts = 3, flags = KMEANS_PP_CENTERS, seed = 0 } = options;
    this.options = Object.freeze({
      clusterCount: checkInteger(fn, 'clusterCount', options.clusterCount, 1),
      termcrit: readTermCriteria(fn, 'termcrit', termcrit),
      attempts: checkInteger(fn, 'attempts', attempts, 1),
      flags: checkFlag(fn, 'flags', flags, { KMEANS_PP_CENTERS, KMEANS_RANDOM_CENTERS }),
      seed,
    });
  }

  /** Adds rows of CV_32F or CV_8U to learn from. A matrix with no rows is passed over. */
  add(descriptors: InputArray): void {
    const fn = 'BOWKMeansTrainer.add';
    const rows = inputMat(fn, 'descriptors', descriptors);
    if (rows.empty()) return;
    requireComparable(fn, ['descriptors', 'descriptors'], rows, rows, NORM_L2);
    requireComparable(
      fn,
      ['those added before', 'descriptors'],
      this.#added[0] ?? rows,
      rows,
      NORM_L2,
    );
    this.#added.push(rows);
  }

  /** The matrices that were added. */
  getDescriptors(): Mat[] {
    return [...this.#added];
  }

  /** The rows that were added. */
  descriptorsCount(): number {
    return this.#added.reduce((sum, { rows }) => sum + rows, 0);
  }

  /** Forgets the matrices that were added. */
  clear(): void {
    this.#added = [];
  }

  /** The vocabulary of `descriptors`, or else of all that were added: CV_32F, a word in each row. */
  cluster(descriptors?: InputArray): Mat {
    const fn = 'BOWKMeansTrainer.cluster';
    const { clusterCount, termcrit, attempts, flags, seed } = this.options;
    const parts =
      descriptors === undefined ? this.#added : [inputMat(fn, 'descriptors', descriptors)];
    const count = parts.reduce((sum, { rows }) => sum + rows, 0);
    if (count < clusterCount) {
      throw argumentError(
        fn,
        'the number of descriptors',
        `at least clusterCount (${clusterCount})`,
        String(count),
        'BAD_SIZE',
      );
    }
    const samples = parts.length === 1 ? parts[0] : vconcat(parts);
    // kmeans would take the values of a lone row for samples.
    if (count === 1) return samples.convertTo(CV_32F);
    return kmeans(samples, clusterCount, { criteria: termcrit, attempts, flags, seed }).centers;
  }
}

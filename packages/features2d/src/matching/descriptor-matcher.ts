import { CV_8U, type DMatch, type InputArray, type Mat } from '@cv/core';
import {
  argumentError,
  checkInteger,
  checkNumber,
  checkOptions,
  describe,
  inputMat,
  isOptions,
  ONE_BYTE,
  requireType,
} from '@cv/core/internal';

/** The options of a search. */
export interface MatchOptions {
  /** With `train`: CV_8UC1 with a row for each query and a column for each train row. Zeros bar a pair. */
  mask?: InputArray | null;
  /** Without `train`: one such mask, or null, for each matrix that was added. */
  masks?: readonly (InputArray | null)[];
  /** Leaves out the lists of queries that have no match. Default: false. */
  compactResult?: boolean;
}

/** One matrix of train descriptors that has rows, ready to be searched. */
export interface TrainSet {
  readonly descriptors: Mat;
  readonly mask: Mat | null;
  readonly imgIdx: number;
  /** Whether it belongs to the collection, and was not passed to this one search. */
  readonly added: boolean;
}

/** The options of `clone`. */
export interface CloneMatcherOptions {
  /** Copies only the settings, and not the matrices that were added. Default: false. */
  emptyTrainData?: boolean;
}

/**
 * Matches descriptors against others: those passed as `train`, or else all that were added. A query
 * or train matrix with no rows gives no matches.
 */
export abstract class DescriptorMatcher {
  #collection: Mat[] = [];

  /** @hidden */
  protected constructor(private readonly className: string) {}

  /** Adds matrices to match against, one for each image. A match's `imgIdx` says which it is in. */
  add(descriptors: readonly InputArray[]): void {
    const fn = `${this.className}.add`;
    if (!Array.isArray(descriptors))
      throw argumentError(fn, 'descriptors', 'a list of matrices', describe(descriptors));
    this.#collection = this.#collection.concat(
      descriptors.map((item, i) => inputMat(fn, `descriptors[${i}]`, item)),
    );
  }

  /** The matrices that were added. */
  getTrainDescriptors(): Mat[] {
    return [...this.#collection];
  }

  /** Forgets the matrices that were added. */
  clear(): void {
    this.#collection = [];
  }

  /** Whether no matrix has been added. */
  empty(): boolean {
    return this.#collection.length === 0;
  }

  /** True: every matcher here takes masks. */
  isMaskSupported(): boolean {
    return true;
  }

  /** A matcher with the same settings, and its own copies of the matrices that were added. */
  clone(options: CloneMatcherOptions = {}): this {
    checkOptions(`${this.className}.clone`, options);
    const copy = this.blank() as this;
    if (!options.emptyTrainData) copy.add(this.#collection.map((mat) => mat.clone()));
    return copy;
  }

  /** Prepares what was added for searching. Searches do so themselves when they have to. */
  abstract train(): void;

  /** The nearest descriptor to each query that has one. */
  match(query: InputArray, train: InputArray, options?: MatchOptions): DMatch[];
  match(query: InputArray, options?: MatchOptions): DMatch[];
  match(query: InputArray, ...rest: unknown[]): DMatch[] {
    const fn = `${this.className}.match`;
    const [train, options = {}] =
      rest.length > 0 && !isOptions(rest[0]) ? rest : [COLLECTION, ...rest];
    const lists = this.#search(fn, query, train, options as MatchOptions, (rows, sets) =>
      this.nearest(fn, rows, sets, 1),
    );
    return lists.filter((list) => list.length > 0).map((list) => list[0]);
  }

  /** For each query, its `k` nearest descriptors, nearest first; fewer if there are not so many. */
  knnMatch(query: InputArray, train: InputArray, k: number, options?: MatchOptions): DMatch[][];
  knnMatch(query: InputArray, k: number, options?: MatchOptions): DMatch[][];
  knnMatch(query: InputArray, ...rest: unknown[]): DMatch[][] {
    const fn = `${this.className}.knnMatch`;
    const [train, k, options = {}] = typeof rest[0] === 'number' ? [COLLECTION, ...rest] : rest;
    const count = checkInteger(fn, 'k', k, 1);
    return this.#search(fn, query, train, options as MatchOptions, (rows, sets) =>
      this.nearest(fn, rows, sets, count),
    );
  }

  /** For each query, the descriptors that are no farther than `maxDistance`, nearest first. */
  radiusMatch(
    query: InputArray,
    train: InputArray,
    maxDistance: number,
    options?: MatchOptions,
  ): DMatch[][];
  radiusMatch(query: InputArray, maxDistance: number, options?: MatchOptions): DMatch[][];
  radiusMatch(query: InputArray, ...rest: unknown[]): DMatch[][] {
    const fn = `${this.className}.radiusMatch`;
    const [train, maxDistance, options = {}] =
      typeof rest[0] === 'number' ? [COLLECTION, ...rest] : rest;
    const radius = checkNumber(fn, 'maxDistance', maxDistance, 0);
    return this.#search(fn, query, train, options as MatchOptions, (rows, sets) =>
      this.within(fn, rows, sets, radius),
    );
  }

  /** @hidden A new matcher with the same settings. */
  protected abstract blank(): DescriptorMatcher;
  /** @hidden */
  protected abstract nearest(
    fn: string,
    query: Mat,
    sets: readonly TrainSet[],
    k: number,
  ): DMatch[][];
  /** @hidden */
  protected abstract within(
    fn: string,
    query: Mat,
    sets: readonly TrainSet[],
    radius: number,
  ): DMatch[][];

  #search(
    fn: string,
    query: unknown,
    train: unknown,
    options: MatchOptions,
    find: (query: Mat, sets: TrainSet[]) => DMatch[][],
  ): DMatch[][] {
    checkOptions(fn, options);
    const rows = inputMat(fn, 'query', query);
    const added = train === COLLECTION;
    const trains = added ? this.#collection : [inputMat(fn, 'train', train)];
    const masks = options.masks ?? (options.mask ? [options.mask] : []);
    if (!Array.isArray(masks)) throw argumentError(fn, 'masks', 'a list', describe(masks));
    if (masks.length > 0)
      checkInteger(fn, 'the number of masks', masks.length, trains.length, trains.length);
    if (rows.empty()) return [];
    const sets = trains.flatMap((descriptors, imgIdx) =>
      descriptors.empty()
        ? []
        : [{ descriptors, mask: pairMask(fn, masks[imgIdx], rows, descriptors), imgIdx, added }],
    );
    if (sets.length === 0) return [];
    const lists = find(rows, sets);
    return options.compactResult ? lists.filter((list) => list.length > 0) : lists;
  }
}

/** Stands for the train descriptors when they are those that were added. */
const COLLECTION = Symbol('collection');

type Rows = Pick<Mat, 'rows'>;

export function pairMask(fn: string, value: unknown, query: Rows, train: Rows): Mat | null {
  const mask = value ? inputMat(fn, 'mask', value, CV_8U) : null;
  if (!mask || mask.empty()) return null;
  requireType(fn, 'mask', mask, ONE_BYTE);
  if (mask.rows === query.rows && mask.cols === train.rows) return mask;
  const accepted = `${query.rows}×${train.rows}, queries by train rows`;
  throw argumentError(fn, 'mask', accepted, String(mask), 'BAD_SIZE');
}

import type { DMatch, InputArray, KeyPoint, Mat } from '@cv/core';
import {
  argumentError,
  checkInteger,
  checkNumber,
  checkOptions,
  describe,
  inputImage,
} from '@cv/core/internal';
import { oneForEach, PICTURE, readKeypoints } from '../keypoints/input.js';
import type { KeyPointLike } from '../keypoints/interfaces.js';
import {
  type CloneMatcherOptions,
  type MatchOptions,
  pairMask,
} from '../matching/descriptor-matcher.js';
import { Configurable } from '../parameters/configurable.js';
import type { StorageSource } from '../parameters/storage.js';
import type { Sample, Search, Searcher } from './search.js';

type Keypoints = readonly KeyPointLike[];

function readSample(
  fn: string,
  names: readonly string[],
  image: unknown,
  keypoints: unknown,
): Sample {
  return {
    image: inputImage(fn, names[0], image, PICTURE),
    keypoints: readKeypoints(fn, names[1], keypoints),
  };
}

const hasKeypoints = ({ keypoints }: Sample): boolean => keypoints.length > 0;

/**
 * Matches keypoints in 8-bit images, with no descriptors in between: against one train image, or else
 * against all that were added. Indices are those of the lists that you passed. A mask has a row for each
 * query keypoint and a column for each train keypoint.
 */
export abstract class GenericDescriptorMatcher<
  Options extends object = object,
> extends Configurable<Options> {
  #samples: readonly Sample[] = [];
  #searcher: Searcher | undefined;

  /** Adds copies of images to match against, each with its keypoints. `imgIdx` counts these. */
  add(images: readonly InputArray[], keypoints: readonly Keypoints[]): void {
    const fn = `${this.className}.add`;
    if (!Array.isArray(images)) throw argumentError(fn, 'images', 'a list', describe(images));
    const lists = oneForEach(fn, 'keypoints', keypoints, images.length);
    const added = Array.from(images, (image, i) => {
      const sample = readSample(fn, [`images[${i}]`, `keypoints[${i}]`], image, lists[i]);
      return { ...sample, image: sample.image.clone() };
    });
    this.#samples = [...this.#samples, ...added];
    this.#searcher = undefined;
  }

  /** The images that were added. */
  getTrainImages(): Mat[] {
    return this.#samples.map(({ image }) => image);
  }

  /** The keypoints of each image that was added. */
  getTrainKeypoints(): KeyPoint[][] {
    return this.#samples.map(({ keypoints }) => [...keypoints]);
  }

  /** Forgets what was added. */
  clear(): void {
    this.#samples = [];
    this.#searcher = undefined;
  }

  /** Whether no image has been added. */
  empty(): boolean {
    return this.#samples.length === 0;
  }

  /** True: every matcher here takes masks. */
  isMaskSupported(): boolean {
    return true;
  }

  /** Learns what was added. Searches do so themselves when they have to. */
  train(): void {
    if (this.#samples.some(hasKeypoints)) this.#trained(`${this.className}.train`);
  }

  /** A matcher with the same settings and, unless `emptyTrainData`, the same images. */
  clone(options: CloneMatcherOptions = {}): this {
    checkOptions(`${this.className}.clone`, options);
    const copy = this.blank() as this;
    if (!options.emptyTrainData) copy.#samples = this.#samples;
    return copy;
  }

  override read(node: StorageSource): void {
    this.#searcher = undefined;
    super.read(node);
  }

  /** Copies of the query keypoints, each with the `classId` of its nearest train keypoint. */
  classify(
    queryImage: InputArray,
    queryKeypoints: Keypoints,
    trainImage: InputArray,
    trainKeypoints: Keypoints,
  ): KeyPoint[];
  classify(queryImage: InputArray, queryKeypoints: Keypoints): KeyPoint[];
  classify(...given: unknown[]): KeyPoint[] {
    const { fn, query, samples } = this.#read('classify', given);
    const lists = this.#search({ fn, query, k: 1, radius: Infinity }, samples, {});
    return query.keypoints.map((keypoint, i) => {
      const match = lists[i]?.[0];
      const { classId } = match ? samples[match.imgIdx].keypoints[match.trainIdx] : keypoint;
      return { ...keypoint, classId };
    });
  }

  /** The nearest train keypoint to each query keypoint that has one. */
  match(
    queryImage: InputArray,
    queryKeypoints: Keypoints,
    trainImage: InputArray,
    trainKeypoints: Keypoints,
    options?: MatchOptions,
  ): DMatch[];
  match(queryImage: InputArray, queryKeypoints: Keypoints, options?: MatchOptions): DMatch[];
  match(...given: unknown[]): DMatch[] {
    const { fn, query, samples, rest } = this.#read('match', given);
    return this.#search({ fn, query, k: 1, radius: Infinity }, samples, rest[0]).flat();
  }

  /** For each query keypoint, its `k` nearest, nearest first; fewer if there are not so many. */
  knnMatch(
    queryImage: InputArray,
    queryKeypoints: Keypoints,
    trainImage: InputArray,
    trainKeypoints: Keypoints,
    k: number,
    options?: MatchOptions,
  ): DMatch[][];
  knnMatch(
    queryImage: InputArray,
    queryKeypoints: Keypoints,
    k: number,
    options?: MatchOptions,
  ): DMatch[][];
  knnMatch(...given: unknown[]): DMatch[][] {
    const { fn, query, samples, rest } = this.#read('knnMatch', given);
    const k = checkInteger(fn, 'k', rest[0], 1);
    return this.#search({ fn, query, k, radius: Infinity }, samples, rest[1]);
  }

  /** For each query keypoint, those no farther than `maxDistance`, nearest first. */
  radiusMatch(
    queryImage: InputArray,
    queryKeypoints: Keypoints,
    trainImage: InputArray,
    trainKeypoints: Keypoints,
    maxDistance: number,
    options?: MatchOptions,
  ): DMatch[][];
  radiusMatch(
    queryImage: InputArray,
    queryKeypoints: Keypoints,
    maxDistance: number,
    options?: MatchOptions,
  ): DMatch[][];
  radiusMatch(...given: unknown[]): DMatch[][] {
    const { fn, query, samples, rest } = this.#read('radiusMatch', given);
    const radius = checkNumber(fn, 'maxDistance', rest[0], 0);
    return this.#search({ fn, query, k: Infinity, radius }, samples, rest[1]);
  }

  /** @hidden At least one of the samples has keypoints. */
  protected abstract learn(fn: string, samples: readonly Sample[]): Searcher;

  /** @hidden Another with the same settings. */
  protected abstract blank(): GenericDescriptorMatcher<Options>;

  #trained(fn: string): Searcher {
    this.#searcher ??= this.learn(fn, this.#samples);
    return this.#searcher;
  }

  #read(method: string, given: readonly unknown[]) {
    const fn = `${this.className}.${method}`;
    const query = readSample(fn, ['queryImage', 'queryKeypoints'], given[0], given[1]);
    const hasTrain = typeof given[2] !== 'number' && given[3] !== undefined;
    const samples = hasTrain
      ? [readSample(fn, ['trainImage', 'trainKeypoints'], given[2], given[3])]
      : this.#samples;
    return { fn, query, samples, rest: given.slice(hasTrain ? 4 : 2) };
  }

  #search(
    search: Omit<Search, 'masks'>,
    samples: readonly Sample[],
    options: unknown = {},
  ): DMatch[][] {
    const { fn, query } = search;
    checkOptions(fn, options);
    const { mask, masks: each = mask && [mask], compactResult } = options as MatchOptions;
    const given = each && each.length !== 0 ? oneForEach(fn, 'masks', each, samples.length) : [];
    if (!hasKeypoints(query) || !samples.some(hasKeypoints)) return [];
    const masks = samples.map(({ keypoints }, i) =>
      pairMask(fn, given[i], { rows: query.keypoints.length }, { rows: keypoints.length }),
    );
    const searcher = samples === this.#samples ? this.#trained(fn) : this.learn(fn, samples);
    const lists = searcher({ ...search, masks });
    return compactResult ? lists.filter((list) => list.length > 0) : lists;
  }
}

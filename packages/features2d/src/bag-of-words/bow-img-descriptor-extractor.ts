import {
  CV_8U,
  CV_32F,
  type InputArray,
  Mat,
  NORM_HAMMING,
  NORM_HAMMING2,
  NORM_L2,
} from '@cv/core';
import {
  argumentError,
  checkOptions,
  describe,
  inputMat,
  requireComparable,
} from '@cv/core/internal';
import { checkExtractor } from '../keypoints/extractor.js';
import { readKeypoints, withImage } from '../keypoints/input.js';
import type { DescriptorExtractor, Features, KeyPointLike } from '../keypoints/interfaces.js';
import { BFMatcher } from '../matching/bf-matcher.js';
import { DescriptorMatcher } from '../matching/descriptor-matcher.js';

/** The settings of {@link BOWImgDescriptorExtractor}. */
export interface BOWImgDescriptorExtractorOptions {
  /** Describes the keypoints. Without one, `compute` takes only descriptors. */
  dextractor?: DescriptorExtractor;
  /** Finds the nearest word. Only its settings are used. Default: brute force by the extractor's norm. */
  dmatcher?: DescriptorMatcher;
}

/** An image's words, and the features that they came from. */
export interface BagOfWords extends Features {
  /** What `compute` returns. */
  imgDescriptor: Mat;
  /** For each word, the indices of the `keypoints` that are nearest to it. */
  pointIdxsOfClusters: number[][];
}

/** Describes a whole image by how often each visual word occurs in it (Csurka et al., 2004). */
export class BOWImgDescriptorExtractor {
  readonly #extractor: DescriptorExtractor | undefined;
  readonly #matcher: DescriptorMatcher;
  #vocabulary = new Mat([0, 0], CV_32F);

  constructor(options: BOWImgDescriptorExtractorOptions = {}) {
    const fn = 'BOWImgDescriptorExtractor';
    checkOptions(fn, options);
    if ('compute' in options)
      throw argumentError(fn, 'options', '{ dextractor, dmatcher }', 'an extractor');
    const { dextractor, dmatcher } = options;
    this.#extractor = dextractor && checkExtractor(fn, 'dextractor', dextractor);
    const matcher = dmatcher ?? new BFMatcher({ normType: dextractor?.defaultNorm() ?? NORM_L2 });
    if (!(matcher instanceof DescriptorMatcher)) {
      throw argumentError(fn, 'dmatcher', 'a BFMatcher or a FlannBasedMatcher', describe(matcher));
    }
    this.#matcher = matcher.clone({ emptyTrainData: true });
  }

  /** Takes a copy of the words, one in each row, such as {@link BOWKMeansTrainer} gives. */
  setVocabulary(vocabulary: InputArray): void {
    const fn = 'BOWImgDescriptorExtractor.setVocabulary';
    const given = inputMat(fn, 'vocabulary', vocabulary);
    if (given.empty())
      throw argumentError(fn, 'vocabulary', 'one word or more', String(given), 'BAD_SIZE');
    const words = given.depth === CV_8U ? given.clone() : given.convertTo(CV_32F);
    this.#matcher.clear();
    this.#matcher.add([words]);
    this.#vocabulary = words;
  }

  /** The words; no rows until they are set. */
  getVocabulary(): Mat {
    return this.#vocabulary;
  }

  /** The number of words; 0 until they are set. */
  descriptorSize(): number {
    return this.#vocabulary.rows;
  }

  /** `CV_32F`. */
  descriptorType(): number {
    return CV_32F;
  }

  /** One CV_32F row: the share of the keypoints that is nearest to each word. Zeros if there are none. */
  compute(image: InputArray, keypoints: readonly KeyPointLike[]): Mat;
  /** The same from descriptors that were computed already. */
  compute(descriptors: InputArray): Mat;
  compute(source: InputArray, keypoints?: readonly KeyPointLike[]): Mat {
    const fn = 'BOWImgDescriptorExtractor.compute';
    const descriptors =
      keypoints === undefined
        ? inputMat(fn, 'descriptors', source)
        : this.#describe(fn, source, keypoints).descriptors;
    return shares(this.#assign(fn, descriptors), descriptors.rows);
  }

  /** `compute`, with the keypoints that could be described, their descriptors and their words. */
  computeDetails(image: InputArray, keypoints: readonly KeyPointLike[]): BagOfWords {
    const fn = 'BOWImgDescriptorExtractor.computeDetails';
    const features = this.#describe(fn, image, keypoints);
    const pointIdxsOfClusters = this.#assign(fn, features.descriptors);
    const imgDescriptor = shares(pointIdxsOfClusters, features.descriptors.rows);
    return { imgDescriptor, pointIdxsOfClusters, ...features };
  }

  #describe(fn: string, image: InputArray, keypoints: unknown): Features {
    const extractor = checkExtractor(fn, 'the option dextractor', this.#extractor);
    const list = readKeypoints(fn, 'keypoints', keypoints);
    return withImage(fn, image, null, (input) => extractor.compute(input.image, list));
  }

  #assign(fn: string, descriptors: Mat): number[][] {
    const words = this.#vocabulary;
    if (words.empty()) throw argumentError(fn, 'the vocabulary', 'set by setVocabulary', 'none');
    const members = Array.from({ length: words.rows }, (): number[] => []);
    if (descriptors.empty()) return members;
    // Bytes that are numbers can meet the means of clusters. Bytes that are bits cannot.
    const norm = this.#extractor?.defaultNorm();
    const converts =
      words.depth === CV_32F &&
      descriptors.depth !== CV_32F &&
      norm !== NORM_HAMMING &&
      norm !== NORM_HAMMING2;
    const rows = converts ? descriptors.convertTo(CV_32F) : descriptors;
    requireComparable(fn, ['the vocabulary', 'descriptors'], words, rows, NORM_L2);
    for (const { queryIdx, trainIdx } of this.#matcher.match(rows))
      members[trainIdx].push(queryIdx);
    return members;
  }
}

function shares(members: readonly number[][], total: number): Mat {
  const values = Float32Array.from(members, ({ length }) => length / Math.max(total, 1));
  return Mat.wrap(values, [1, members.length]);
}

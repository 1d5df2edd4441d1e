import { CV_8UC1, type DMatch, Mat } from '@cv/core';
import { argumentError, checkOptions } from '@cv/core/internal';
import { wrappedIn } from '../adapters/wrapped.js';
import { checkExtractor } from '../keypoints/extractor.js';
import type { DescriptorExtractor } from '../keypoints/interfaces.js';
import type { DescriptorMatcher } from '../matching/descriptor-matcher.js';
import type { Schema } from '../parameters/configurable.js';
import {
  readPart,
  type StorageSource,
  type StorageTarget,
  writePart,
} from '../parameters/storage.js';
import { GenericDescriptorMatcher } from './generic-descriptor-matcher.js';
import type { Sample, Searcher } from './search.js';

/** The parts of a {@link VectorDescriptorMatcher}. */
export interface VectorMatcherOptions {
  /** It may drop or reorder keypoints, and must keep their `classId`. */
  extractor: DescriptorExtractor;
  /** Only its settings are used; what was added to it stays as it is. */
  matcher: DescriptorMatcher;
}

const SCHEMA: Schema<object> = {
  className: 'VectorDescriptorMatcher',
  storedNames: ['DescriptorMatcher.Vector'],
  fields: {},
};

/** Descriptors, and for each row the index of its keypoint. */
interface Described {
  readonly descriptors: Mat;
  readonly indices: readonly number[];
}

/** Matches keypoints by any extractor and matcher. Those that the extractor drops have no matches. */
export class VectorDescriptorMatcher extends GenericDescriptorMatcher {
  /** What describes the keypoints. */
  readonly extractor: DescriptorExtractor;
  /** What matches the descriptors. */
  readonly matcher: DescriptorMatcher;

  constructor(options: VectorMatcherOptions) {
    super(SCHEMA, {});
    checkOptions(this.className, options);
    this.extractor = checkExtractor(this.className, 'extractor', options.extractor);
    this.matcher = wrappedIn(this.className, options, 'matcher', ['clone', 'knnMatch']);
  }

  /** @hidden */
  protected learn(fn: string, samples: readonly Sample[]): Searcher {
    const trains = samples.map((sample) => this.#describe(fn, sample));
    const matcher = this.matcher.clone({ emptyTrainData: true });
    matcher.add(trains.map(({ descriptors }) => descriptors));
    matcher.train();
    return (search) => {
      const query = this.#describe(search.fn, search.query);
      const masks = search.masks.map((mask, i) => mask && narrowed(mask, query, trains[i]));
      const found = Number.isFinite(search.k)
        ? matcher.knnMatch(query.descriptors, search.k, { masks })
        : matcher.radiusMatch(query.descriptors, search.radius, { masks });
      const lists = search.query.keypoints.map((): DMatch[] => []);
      for (const match of found.flat()) {
        const queryIdx = query.indices[match.queryIdx];
        lists[queryIdx].push({
          ...match,
          queryIdx,
          trainIdx: trains[match.imgIdx].indices[match.trainIdx],
        });
      }
      return lists;
    };
  }

  /** @hidden */
  protected blank(): VectorDescriptorMatcher {
    return new VectorDescriptorMatcher({ extractor: this.extractor, matcher: this.matcher });
  }

  /** @hidden */
  protected override readParts(node: StorageSource): void {
    readPart(node, 'extractor', this.extractor);
  }

  /** @hidden */
  protected override writeParts(storage: StorageTarget): void {
    writePart(storage, 'extractor', this.extractor);
  }

  #describe(fn: string, { image, keypoints }: Sample): Described {
    const numbered = keypoints.map((keypoint, classId) => ({ ...keypoint, classId }));
    const { keypoints: kept, descriptors } = this.extractor.compute(image, numbered);
    const indices = kept.map(({ classId }) => classId);
    if (indices.length === descriptors.rows && indices.every((i) => i in keypoints)) {
      return { descriptors, indices };
    }
    const accepted = 'one that gives a row for each keypoint, and keeps their classId';
    throw argumentError(fn, 'the extractor', accepted, 'one that does not');
  }
}

/** The rows and columns of `mask` whose keypoints were described. */
function narrowed(mask: Mat, query: Described, train: Described): Mat {
  const result = new Mat([query.indices.length, train.indices.length], CV_8UC1);
  const [from, to, step] = [mask.data, result.data, mask.step];
  let i = 0;
  for (const row of query.indices)
    for (const column of train.indices) to[i++] = from[row * step + column];
  return result;
}

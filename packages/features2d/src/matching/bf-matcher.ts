import { type DMatch, type Mat, NORM_L2, type NormType } from '@cv/core';
import { argumentError, checkOptions, checkRowNorm, nearestQueries } from '@cv/core/internal';
import { nearestOfAll, withinOfAll } from './brute-force.js';
import { DescriptorMatcher, type TrainSet } from './descriptor-matcher.js';

/** The settings of {@link BFMatcher}. */
export interface BFMatcherOptions {
  /**
   * `NORM_L1`, `NORM_L2` or `NORM_L2SQR` for CV_32F or CV_8U descriptors; `NORM_HAMMING` or
   * `NORM_HAMMING2` for binary ones, such as ORB's. Default: `NORM_L2`.
   */
  normType?: NormType;
  /** Keeps a nearest match only if the query is also the nearest to it. Default: false. */
  crossCheck?: boolean;
}

/** Matches descriptors exactly, by comparing each query with every train descriptor. */
export class BFMatcher extends DescriptorMatcher {
  /** The settings in use, with the defaults filled in. */
  readonly options: Readonly<Required<BFMatcherOptions>>;

  constructor(options: BFMatcherOptions = {}) {
    super('BFMatcher');
    checkOptions('BFMatcher', options);
    this.options = Object.freeze({
      normType: checkRowNorm('BFMatcher', options.normType ?? NORM_L2),
      crossCheck: Boolean(options.crossCheck),
    });
  }

  /** Brute force has no index to build, so this does nothing. */
  train(): void {}

  /** @hidden */
  protected blank(): BFMatcher {
    return new BFMatcher(this.options);
  }

  /** @hidden */
  protected nearest(fn: string, query: Mat, sets: readonly TrainSet[], k: number): DMatch[][] {
    const { normType, crossCheck } = this.options;
    if (crossCheck && k > 1) throw argumentError(fn, 'k', '1 when crossCheck is on', String(k));
    const nearest = nearestOfAll(fn, query, sets, normType, k);
    if (!crossCheck) return nearest;
    const answers = new Map(
      sets.map(({ descriptors, mask, imgIdx }) => [
        imgIdx,
        nearestQueries(fn, query, descriptors, mask, normType).data,
      ]),
    );
    return nearest.map((list) =>
      list.filter(({ queryIdx, trainIdx, imgIdx }) => answers.get(imgIdx)?.[trainIdx] === queryIdx),
    );
  }

  /** @hidden */
  protected within(fn: string, query: Mat, sets: readonly TrainSet[], radius: number): DMatch[][] {
    return withinOfAll(fn, query, sets, this.options.normType, radius);
  }
}

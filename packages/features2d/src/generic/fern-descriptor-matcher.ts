import { CV_32F, log, RNG } from '@cv/core';
import type { Schema } from '../parameters/configurable.js';
import { integer } from '../parameters/fields.js';
import { Forest } from '../trees/forest.js';
import { checkBytes, checkViews, VIEW_FIELDS, type ViewOptions } from '../trees/views.js';
import { GenericDescriptorMatcher } from './generic-descriptor-matcher.js';
import { rankByDistance, type Sample, type Searcher } from './search.js';
import { sitesOf, smoothed } from './sites.js';

/** The settings of {@link FernDescriptorMatcher}. */
export interface FernOptions extends ViewOptions {
  /** The side of the patch around a keypoint, from 2 to 255 pixels. Default: 31. */
  patchSize?: number;
  /** The number of ferns. Default: 50. */
  nstructs?: number;
  /** Comparisons in each fern, up to 16. Default: 9. */
  structSize?: number;
  /** Random views of each train keypoint. Default: 1000. */
  nviews?: number;
  /** Grey levels of noise in each view. Default: 5. */
  noiseRange?: number;
}

const SCHEMA: Schema<FernOptions> = {
  className: 'FernDescriptorMatcher',
  storedNames: ['DescriptorMatcher.Fern'],
  fields: {
    patchSize: integer(31, 2, 255),
    nstructs: integer(50, 1),
    structSize: integer(9, 1, 16),
    nviews: integer(1000, 1, 2 ** 24),
    noiseRange: integer(5, 0, 255),
    ...VIEW_FIELDS,
  },
  check: checkViews,
};

const SIGMA = 1.5;

/**
 * Recognises keypoints by random ferns (Özuysal et al., 2007): slow to train, at 100 KB for each train
 * keypoint by default, and quick to ask. Sizes and angles are not used. A distance is the negative
 * logarithm of the likelihood, averaged over the ferns.
 */
export class FernDescriptorMatcher extends GenericDescriptorMatcher<FernOptions> {
  constructor(options: FernOptions = {}) {
    super(SCHEMA, options);
  }

  /** @hidden */
  protected learn(fn: string, samples: readonly Sample[]): Searcher {
    const { options } = this;
    const { patchSize, nstructs, structSize, nviews } = options;
    const sites = sitesOf(fn, samples, SIGMA);
    checkBytes(fn, 4 * nstructs * 2 ** structSize * sites.length, options);
    const rng = new RNG(options.seed);
    const ferns = Forest.random(rng, patchSize, nstructs, structSize, 'ferns');
    const table = ferns.count(fn, sites, rng, { ...options, views: nviews });
    // Each leaf counts one view more than it saw, so that no single fern can rule a keypoint out.
    const share = 1 / (nviews + ferns.leavesPerTree);
    log(table.convertTo(CV_32F, { alpha: share, beta: share, dst: table }), { dst: table });
    return (search) => {
      const image = smoothed(search.fn, search.query.image, SIGMA);
      return rankByDistance(search, samples, (keypoints) => {
        const centres = keypoints.map(({ pt }) => pt);
        return ferns.sum(search.fn, image, centres, table, -1 / nstructs).data;
      });
    };
  }

  /** @hidden */
  protected blank(): FernDescriptorMatcher {
    return new FernDescriptorMatcher(this.options);
  }
}

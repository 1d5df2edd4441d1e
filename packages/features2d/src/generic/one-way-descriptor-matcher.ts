import { CV_32F, CV_32FC1, GEMM_2_T, gemm, Mat, REDUCE_MAX, RNG, reduce } from '@cv/core';
import { allocate, argumentError, withScope } from '@cv/core/internal';
import { checkOrder, type Schema, type Settings } from '../parameters/configurable.js';
import { above, integer, real } from '../parameters/fields.js';
import {
  checkBytes,
  checkViews,
  type Pose,
  randomPose,
  type Site,
  VIEW_FIELDS,
  type ViewOptions,
  Views,
} from '../trees/views.js';
import { GenericDescriptorMatcher } from './generic-descriptor-matcher.js';
import { rankByDistance, type Sample, type Searcher } from './search.js';
import { sitesOf, smoothed } from './sites.js';

/** The settings of {@link OneWayDescriptorMatcher}. Here λ is from 0.75 to 1.25 by default. */
export interface OneWayOptions extends ViewOptions {
  /** Views of each train keypoint, up to 65535; the first is the patch as it is. Default: 500. */
  poseCount?: number;
  /** The side of the patch around a keypoint, from 6 to 255 pixels. Default: 24. */
  patchSize?: number;
  /** The least size, relative to the train image, at which a query patch is tried. Default: 0.7. */
  minScale?: number;
  /** The greatest. Default: 1.5. */
  maxScale?: number;
  /** The ratio from one size to the next. Default: 1.2. */
  stepScale?: number;
}

const MAX_SCALES = 64;
/** A patch is sampled on a grid of this side, and kept as that many of its lowest frequencies. */
const GRID = 12;
const DIMENSIONS = 64;
/** The most correlations that are held at once. */
const BLOCK = 2 ** 18;

const scaleCount = ({ minScale, maxScale, stepScale }: Settings<OneWayOptions>): number =>
  1 + Math.floor(Math.log(maxScale / minScale) / Math.log(stepScale) + 1e-9);

const SCHEMA: Schema<OneWayOptions> = {
  className: 'OneWayDescriptorMatcher',
  storedNames: ['DescriptorMatcher.OneWay'],
  fields: {
    poseCount: integer(500, 1, 65535),
    patchSize: integer(24, 6, 255),
    minScale: real(0.7, 0.1, 10),
    maxScale: real(1.5, 0.1, 10),
    stepScale: above(1.2, 1),
    ...VIEW_FIELDS,
    lambdaMin: { ...VIEW_FIELDS.lambdaMin, fallback: 0.75 },
    lambdaMax: { ...VIEW_FIELDS.lambdaMax, fallback: 1.25 },
  },
  check(fn, settings) {
    checkViews(fn, settings);
    checkOrder(fn, settings, 'minScale', 'maxScale');
    if (scaleCount(settings) <= MAX_SCALES) return;
    const accepted = `large enough to give at most ${MAX_SCALES} sizes`;
    throw argumentError(fn, 'stepScale', accepted, `${settings.stepScale}`);
  },
};

const scaling = (scale: number): Pose => [scale, 0, 0, scale];

/**
 * Recognises keypoints by the one-way descriptor (Hinterstoisser et al., 2009): each train patch is
 * kept in many poses, and a query patch is compared with them all as it is. Sizes and angles are not
 * used, and neither are brightness and contrast. A distance is from 0 to 2.
 */
export class OneWayDescriptorMatcher extends GenericDescriptorMatcher<OneWayOptions> {
  constructor(options: OneWayOptions = {}) {
    super(SCHEMA, options);
  }

  /** @hidden */
  protected learn(fn: string, samples: readonly Sample[]): Searcher {
    const { options } = this;
    const { poseCount, minScale, stepScale } = options;
    const spacing = options.patchSize / GRID;
    // Smoothing stands for the paper's mean over the poses near each pose.
    const sigma = 0.6 * spacing;
    const sites = sitesOf(fn, samples, sigma);
    checkBytes(fn, 4 * DIMENSIONS * poseCount * sites.length, options);
    const rng = new RNG(options.seed);
    const poses = Array.from({ length: poseCount }, (_, i) =>
      i === 0 ? scaling(1) : randomPose(rng, options),
    );
    const scales = Array.from({ length: scaleCount(options) }, (_, i) =>
      scaling(minScale * stepScale ** i),
    );
    const trains = describe(fn, sites, poses, spacing);
    return (search) => {
      const image = smoothed(search.fn, search.query.image, sigma);
      return rankByDistance(search, samples, (keypoints) => {
        const places = keypoints.map(({ pt }) => ({ image, centre: pt }));
        return leastDistances(
          search.fn,
          describe(search.fn, places, scales, spacing),
          scales.length,
          trains,
          poseCount,
        );
      });
    };
  }

  /** @hidden */
  protected blank(): OneWayDescriptorMatcher {
    return new OneWayDescriptorMatcher(this.options);
  }
}

/** The cosines of lowest frequency but the constant, which is what the PCA of patches tends to. */
function cosineBasis(): Mat {
  const cells = Array.from({ length: GRID ** 2 }, (_, i) => [i % GRID, Math.floor(i / GRID)]);
  const frequencies = [...cells].sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
  const wave = (frequency: number, position: number): number =>
    Math.cos((Math.PI * frequency * (position + 0.5)) / GRID) * (frequency > 0 ? Math.SQRT2 : 1);
  const values = frequencies
    .slice(1, DIMENSIONS + 1)
    .flatMap(([u, v]) => cells.map(([x, y]) => (wave(u, x) * wave(v, y)) / GRID));
  return Mat.wrap(Float32Array.from(values), [DIMENSIONS, GRID ** 2]);
}

/** A row of unit length for each site in each pose, or of zeros where the patch is flat. */
function describe(
  fn: string,
  sites: readonly Site[],
  poses: readonly Pose[],
  spacing: number,
): Mat {
  const rows = allocate(fn, [sites.length * poses.length, DIMENSIONS], CV_32FC1);
  withScope(fn, (scope) => {
    const views = new Views(scope, poses, GRID, spacing);
    const basis = scope.keep(cosineBasis());
    const floats = scope.temporary([poses.length * GRID, GRID], CV_32FC1);
    for (const [i, site] of sites.entries()) {
      scope.keep(site.image);
      views.of(site).convertTo(CV_32F, { dst: floats });
      const dst = rows.rowRange(i * poses.length, (i + 1) * poses.length);
      gemm(floats.reshape(1, poses.length), basis, { flags: GEMM_2_T, dst });
    }
  });
  const FLAT = 0.01;
  const { data } = rows;
  for (let start = 0; start < data.length; start += DIMENSIONS) {
    let energy = 0;
    for (let i = start; i < start + DIMENSIONS; i++) energy += data[i] ** 2;
    const scale = energy > FLAT ? 1 / Math.sqrt(energy) : 0;
    for (let i = start; i < start + DIMENSIONS; i++) data[i] *= scale;
  }
  return rows;
}

/** For each group of `queries` and each group of `trains`, the least distance between their rows. */
function leastDistances(
  fn: string,
  queries: Mat,
  perQuery: number,
  trains: Mat,
  perTrain: number,
): Float32Array {
  const [queryCount, trainCount] = [queries.rows / perQuery, trains.rows / perTrain];
  const distances = new Float32Array(queryCount * trainCount);
  const step = Math.ceil(BLOCK / (perQuery * perTrain));
  for (let first = 0; first < queryCount; first += step) {
    const count = Math.min(step, queryCount - first);
    const block = queries.rowRange(first * perQuery, (first + count) * perQuery);
    withScope(fn, (scope) => {
      const dst = scope.temporary([block.rows, perTrain], CV_32FC1);
      for (let train = 0; train < trainCount; train++) {
        gemm(block, trains.rowRange(train * perTrain, (train + 1) * perTrain), {
          flags: GEMM_2_T,
          dst,
        });
        const best = reduce(dst.reshape(1, count), 1, REDUCE_MAX).data;
        for (let i = 0; i < count; i++) {
          distances[(first + i) * trainCount + train] = Math.sqrt(Math.max(0, 2 - 2 * best[i]));
        }
      }
    });
  }
  return distances;
}

import {
  CV_8UC1,
  CV_64F,
  type Flag,
  type KeyPoint,
  Mat,
  NORM_HAMMING,
  NORM_HAMMING2,
  type NormType,
} from '@cv/core';
import { checkInteger, checkNumber, roundHalfEven, type Scope, withScope } from '@cv/core/internal';
import { GaussianBlur } from '@cv/imgproc';
import { Feature2D } from '../keypoints/feature2d.js';
import { withinBorder } from '../keypoints/filter.js';
import type { ImageInput } from '../keypoints/input.js';
import type { Features } from '../keypoints/interfaces.js';
import type { Schema } from '../parameters/configurable.js';
import { above, boolean, flag, integer, storedAs } from '../parameters/fields.js';
import { orbDescriptorsKernel, orbKeypointsKernel } from './kernels.js';
import { samplingPattern } from './pattern.js';
import { buildLevels, type Level, mapsOf } from './pyramid.js';

/** How ORB ranks its corners. */
export type OrbScoreType = Flag<'OrbScoreType', 0 | 1>;
/** By Harris's measure, which is the more stable. */
export const ORB_HARRIS_SCORE: OrbScoreType = 0;
/** By FAST's own score, which is a little quicker. */
export const ORB_FAST_SCORE: OrbScoreType = 1;

/** The settings of {@link ORB}. */
export interface OrbOptions {
  /** About how many keypoints to keep; those that tie with the last are kept too. Default: 500. */
  nfeatures?: number;
  /** The ratio of the sizes of neighbouring pyramid levels, above 1. Default: 1.2. */
  scaleFactor?: number;
  /** The number of pyramid levels, up to 64. Default: 8. */
  nlevels?: number;
  /** Pixels along each edge in which no keypoint is kept. Default: 31. */
  edgeThreshold?: number;
  /** The level that holds the image itself; earlier ones are enlarged. Default: 0. */
  firstLevel?: number;
  /** Points in each comparison. With 3 or 4, match by `NORM_HAMMING2`. Default: 2. */
  WTA_K?: 2 | 3 | 4;
  /** Default: `ORB_HARRIS_SCORE`. */
  scoreType?: OrbScoreType;
  /** The side of the patch that a descriptor covers, from 2 to 255 pixels. Default: 31. */
  patchSize?: number;
  /** The threshold of the FAST detector. Default: 20. */
  fastThreshold?: number;
  /**
   * Places keypoints exactly where they were found. OpenCV's are off by up to a pixel or two on the
   * coarse levels, which makes fits between turned or scaled images worse. Default: false.
   */
  exactPositions?: boolean;
}

const DESCRIPTOR_BYTES = 32;
const MAX_LEVELS = 64;
const MAX_PATCH_SIZE = 255;

const SCHEMA: Schema<OrbOptions> = {
  className: 'ORB',
  storedNames: ['Feature2D.ORB'],
  fields: {
    nfeatures: storedAs(integer(500), 'nfeatures', 'nFeatures'),
    scaleFactor: above(1.2, 1),
    nlevels: storedAs(integer(8, 1, MAX_LEVELS), 'nlevels', 'nLevels'),
    edgeThreshold: integer(31),
    firstLevel: integer(0, 0, MAX_LEVELS),
    WTA_K: storedAs(integer<2 | 3 | 4>(2, 2, 4), 'wta_k'),
    scoreType: flag(ORB_HARRIS_SCORE, { ORB_HARRIS_SCORE, ORB_FAST_SCORE }),
    patchSize: integer(31, 2, MAX_PATCH_SIZE),
    fastThreshold: integer(20),
    exactPositions: boolean(false),
  },
};

/**
 * Oriented FAST and rotated BRIEF (Rublee et al., 2011): keypoints that survive turning and scaling,
 * and binary descriptors that can be matched against OpenCV's. `compute` describes each keypoint at
 * its own `octave` and `angle`; it drops those within `edgeThreshold` of the edge, and keeps the order
 * of the rest.
 */
export class ORB extends Feature2D<OrbOptions> {
  #sampling: { options: OrbOptions; pattern: Mat } | undefined;

  constructor(options: OrbOptions = {}) {
    super(SCHEMA, options);
  }

  /** Bytes in a descriptor: 32. */
  descriptorSize(): number {
    return DESCRIPTOR_BYTES;
  }

  /** `CV_8UC1`. */
  descriptorType(): number {
    return CV_8UC1;
  }

  /** The norm to match these descriptors by. */
  defaultNorm(): NormType {
    return this.options.WTA_K === 2 ? NORM_HAMMING : NORM_HAMMING2;
  }

  /** @hidden */
  override get margin(): number {
    return this.options.edgeThreshold;
  }

  /** @hidden */
  protected find(input: ImageInput): KeyPoint[] {
    return this.#find(this.#pyramid(input));
  }

  /** @hidden */
  protected describe({ fn, scope, grey }: ImageInput, keypoints: KeyPoint[]): Features {
    const kept = withinBorder(keypoints, grey.size, this.options.edgeThreshold);
    let count = 0;
    for (const { octave, angle } of kept) {
      checkNumber(fn, 'the angle of each keypoint', angle, -1e6, 1e6);
      checkInteger(fn, 'the octave of each keypoint', octave, 0, MAX_LEVELS - 1);
      count = Math.max(count, octave + 1);
    }
    return this.#describe(scope, buildLevels(scope, grey, null, count, this.options), kept);
  }

  /** @hidden */
  protected findAndDescribe(input: ImageInput): Features {
    const levels = this.#pyramid(input);
    return this.#describe(input.scope, levels, this.#find(levels));
  }

  #pyramid({ scope, grey, mask }: ImageInput): Level[] {
    return buildLevels(scope, grey, mask, this.options.nlevels, this.options);
  }

  #find(levels: readonly Level[]): KeyPoint[] {
    const { nfeatures, scaleFactor, edgeThreshold, fastThreshold, patchSize, scoreType } =
      this.options;
    const byHarris = scoreType === ORB_HARRIS_SCORE;
    const keypoints: KeyPoint[] = [];
    quotas(nfeatures, levels.length, 1 / scaleFactor).forEach((quota, octave) => {
      const { image, mask, scale } = levels[octave];
      const found = orbKeypointsKernel.run([
        image,
        mask,
        quota,
        edgeThreshold,
        fastThreshold,
        patchSize >> 1,
        byHarris,
      ]);
      const size = Math.fround(patchSize * scale);
      const [x, y] = mapsOf(levels[octave], this.options.exactPositions);
      for (let i = 0; i < found.length; i += 4) {
        const pt = {
          x: Math.fround(found[i] * x.factor + x.shift),
          y: Math.fround(found[i + 1] * y.factor + y.shift),
        };
        keypoints.push({
          pt,
          size,
          angle: found[i + 3],
          response: found[i + 2],
          octave,
          classId: -1,
        });
      }
    });
    return keypoints;
  }

  #describe(scope: Scope, levels: readonly Level[], keypoints: KeyPoint[]): Features {
    const { options } = this;
    const { patchSize, WTA_K } = options;
    if (this.#sampling?.options !== options) {
      this.#sampling = { options, pattern: samplingPattern(patchSize, WTA_K) };
    }
    const pattern = scope.keep(this.#sampling.pattern);
    const descriptors = scope.keep(new Mat([keypoints.length, DESCRIPTOR_BYTES], CV_8UC1));
    const rowsByLevel = levels.map((): number[] => []);
    for (let row = 0; row < keypoints.length; row++) rowsByLevel[keypoints[row].octave].push(row);

    levels.forEach((level, octave) => {
      const { image } = level;
      const [x, y] = mapsOf(level, this.options.exactPositions);
      const rows = rowsByLevel[octave];
      if (rows.length === 0) return;
      withScope('ORB', (inner) => {
        const list = inner.temporary([rows.length, 4], CV_64F);
        const fields = list.data;
        rows.forEach((row, i) => {
          const { pt, angle } = keypoints[row];
          fields[4 * i] = (pt.x - x.shift) / x.factor;
          fields[4 * i + 1] = (pt.y - y.shift) / y.factor;
          fields[4 * i + 2] = angle;
          fields[4 * i + 3] = row;
        });
        const smooth = GaussianBlur(image, [7, 7], 2, {
          dst: inner.temporary(image.shape, image.type),
        });
        orbDescriptorsKernel.run([smooth, list, pattern, WTA_K, descriptors]);
      });
    });
    return { keypoints, descriptors };
  }
}

/** Shares `total` among the levels, each getting `ratio` times as many as the one before. */
function quotas(total: number, levels: number, ratio: number): number[] {
  const first = (total * (1 - ratio)) / (1 - ratio ** levels);
  const shares = Array.from({ length: levels - 1 }, (_, i) => roundHalfEven(first * ratio ** i));
  return [
    ...shares,
    Math.max(
      0,
      shares.reduce((left, share) => left - share, total),
    ),
  ];
}

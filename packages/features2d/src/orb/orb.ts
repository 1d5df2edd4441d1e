import {
  CV_8UC1,
  CV_64F,
  type Flag,
  type InputArray,
  type KeyPoint,
  Mat,
  NORM_HAMMING,
  NORM_HAMMING2,
  type NormType,
} from '@cv/core';
import {
  argumentError,
  checkFlag,
  checkInteger,
  checkNumber,
  checkOptions,
  roundHalfEven,
  type Scope,
  withScope,
} from '@cv/core/internal';
import { GaussianBlur } from '@cv/imgproc';
import {
  type DescriptorExtractor,
  type DetectOptions,
  type FeatureDetector,
  type Features,
  readDetectorInput,
} from '../keypoints/detector.js';
import { checkKeypoints, withinBorder } from '../keypoints/filter.js';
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

/**
 * Oriented FAST and rotated BRIEF (Rublee et al., 2011): keypoints that survive turning and scaling,
 * and binary descriptors that can be matched against OpenCV's. It takes 8-bit grey, BGR or BGRA.
 */
export class ORB implements FeatureDetector, DescriptorExtractor {
  /** The settings in use, with the defaults filled in. */
  readonly options: Readonly<Required<OrbOptions>>;
  #pattern: Mat | undefined;

  constructor(options: OrbOptions = {}) {
    const fn = 'ORB';
    checkOptions(fn, options);
    const scaleFactor = checkNumber(fn, 'scaleFactor', options.scaleFactor ?? 1.2);
    if (scaleFactor <= 1) throw argumentError(fn, 'scaleFactor', 'above 1', String(scaleFactor));
    this.options = Object.freeze({
      nfeatures: checkInteger(fn, 'nfeatures', options.nfeatures ?? 500, 0),
      scaleFactor,
      nlevels: checkInteger(fn, 'nlevels', options.nlevels ?? 8, 1, MAX_LEVELS),
      edgeThreshold: checkInteger(fn, 'edgeThreshold', options.edgeThreshold ?? 31, 0),
      firstLevel: checkInteger(fn, 'firstLevel', options.firstLevel ?? 0, 0, MAX_LEVELS),
      WTA_K: checkInteger(fn, 'WTA_K', options.WTA_K ?? 2, 2, 4) as 2 | 3 | 4,
      scoreType: checkFlag(fn, 'scoreType', options.scoreType ?? ORB_HARRIS_SCORE, {
        ORB_HARRIS_SCORE,
        ORB_FAST_SCORE,
      }),
      patchSize: checkInteger(fn, 'patchSize', options.patchSize ?? 31, 2, MAX_PATCH_SIZE),
      fastThreshold: checkInteger(fn, 'fastThreshold', options.fastThreshold ?? 20, 0),
      exactPositions: Boolean(options.exactPositions),
    });
  }

  /** Finds keypoints, level by level. */
  detect(image: InputArray, options: DetectOptions = {}): KeyPoint[] {
    return withScope('ORB.detect', (scope) =>
      this.#find(this.#pyramid('ORB.detect', scope, image, options)),
    );
  }

  /**
   * Describes keypoints, each at its own `octave` and `angle`. Those within `edgeThreshold` of the
   * edge are dropped; the rest keep their order.
   */
  compute(image: InputArray, keypoints: readonly KeyPoint[]): Features {
    const fn = 'ORB.compute';
    return withScope(fn, (scope) => {
      const { grey } = readDetectorInput(fn, scope, image, {});
      const kept = withinBorder(
        checkKeypoints(fn, 'keypoints', keypoints),
        grey.size,
        this.options.edgeThreshold,
      );
      let count = 0;
      for (const { octave, angle } of kept) {
        checkNumber(fn, 'the angle of each keypoint', angle, -1e6, 1e6);
        count = Math.max(
          count,
          1 + checkInteger(fn, 'the octave of each keypoint', octave, 0, MAX_LEVELS - 1),
        );
      }
      return this.#describe(scope, buildLevels(scope, grey, null, count, this.options), kept);
    });
  }

  /** Finds and describes keypoints, on one pyramid. */
  detectAndCompute(image: InputArray, options: DetectOptions = {}): Features {
    const fn = 'ORB.detectAndCompute';
    return withScope(fn, (scope) => {
      const levels = this.#pyramid(fn, scope, image, options);
      return this.#describe(scope, levels, this.#find(levels));
    });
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

  #pyramid(fn: string, scope: Scope, image: InputArray, options: DetectOptions): Level[] {
    const { grey, mask } = readDetectorInput(fn, scope, image, options);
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
    const { patchSize, WTA_K } = this.options;
    this.#pattern ??= samplingPattern(patchSize, WTA_K);
    const pattern = scope.keep(this.#pattern);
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

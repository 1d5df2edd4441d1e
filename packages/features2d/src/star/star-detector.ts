import { CV_8UC1, CV_32FC1, type KeyPoint } from '@cv/core';
import { Detector } from '../keypoints/detector.js';
import { withinMask } from '../keypoints/filter.js';
import type { ImageInput } from '../keypoints/input.js';
import type { Schema } from '../parameters/configurable.js';
import { integer, real } from '../parameters/fields.js';
import { starPeaksKernel, starResponsesKernel } from './kernels.js';

/** The settings of {@link StarDetector}. */
export interface StarOptions {
  /**
   * The radius of the largest filter, which is rounded up to 2, 4, 6, 8, 12, 16, 22, 32, 46, 64, 90
   * or 128. Keypoints are smaller than that, and 1.5 times as far from the edge. Default: 45.
   */
  maxSize?: number;
  /** By how many grey levels a centre must differ from its surround. Default: 30. */
  responseThreshold?: number;
  /** Higher values keep more points that lie along lines of the response. Default: 10. */
  lineThresholdProjected?: number;
  /** The same, for lines of points of one size. Default: 8. */
  lineThresholdBinarized?: number;
  /** The side of the square in which a keypoint must be the strongest. Default: 5. */
  suppressNonmaxSize?: number;
}

const SCHEMA: Schema<StarOptions> = {
  className: 'StarDetector',
  storedNames: ['Feature2D.STAR'],
  fields: {
    maxSize: integer(45, 1),
    responseThreshold: real(30),
    lineThresholdProjected: real(10),
    lineThresholdBinarized: real(8),
    suppressNonmaxSize: integer(5),
  },
};

/** The outer radius of each filter, as in OpenCV. The inner is half of it. */
const RADII = [2, 4, 6, 8, 12, 16, 22, 32, 46, 64, 90, 128];

/**
 * STAR, a form of CenSurE (Agrawal et al., 2008): finds light and dark blobs of many sizes at full
 * resolution, row by row. A response is the contrast between centre and surround, in grey levels.
 */
export class StarDetector extends Detector<StarOptions> {
  constructor(options: StarOptions = {}) {
    super(SCHEMA, options);
  }

  /** @hidden */
  override get margin(): number {
    return 2 * (RADII.find((radius) => radius >= this.options.maxSize) ?? Math.max(...RADII));
  }

  /** @hidden */
  protected find({ scope, grey, mask }: ImageInput): KeyPoint[] {
    const { options } = this;
    const side = Math.min(grey.rows, grey.cols);
    const last = RADII.findIndex(
      (radius, i) => radius >= options.maxSize || 1.5 * (RADII[i + 1] ?? Infinity) >= side,
    );
    const radii = RADII.slice(0, last + 1).flatMap((radius) => [radius, radius / 2]);
    const responses = scope.temporary(grey.shape, CV_32FC1);
    const sizes = scope.temporary(grey.shape, CV_8UC1);
    starResponsesKernel.run([grey, radii, responses, sizes]);
    const found = starPeaksKernel.run([
      responses,
      sizes,
      RADII[last],
      options.responseThreshold,
      options.suppressNonmaxSize >> 1,
      options.lineThresholdProjected,
      options.lineThresholdBinarized,
    ]);
    const keypoints: KeyPoint[] = [];
    for (let i = 0; i < found.length; i += 4) {
      const pt = { x: found[i], y: found[i + 1] };
      keypoints.push({
        pt,
        size: found[i + 2],
        angle: -1,
        response: found[i + 3],
        octave: 0,
        classId: -1,
      });
    }
    return withinMask(keypoints, mask);
  }
}

import type { KeyPoint } from '@cv/core';
import { argumentError } from '@cv/core/internal';
import { goodFeaturesToTrackWithQuality } from '@cv/imgproc';
import { Detector } from '../keypoints/detector.js';
import type { ImageInput } from '../keypoints/input.js';
import type { Schema } from '../parameters/configurable.js';
import { above, boolean, integer, real, storedAs } from '../parameters/fields.js';

/** The settings of {@link GFTTDetector}. */
export interface GfttOptions {
  /** The most corners to keep; 0 for all. Default: 1000. */
  maxCorners?: number;
  /** A corner must be stronger than this share of the strongest. Default: 0.01. */
  qualityLevel?: number;
  /** The least distance between corners, in pixels. Default: 1. */
  minDistance?: number;
  /** The side of the square over which gradients are summed. Default: 3. */
  blockSize?: number;
  /** The side of the Sobel window, which is odd; -1 for Scharr's. Default: 3. */
  gradientSize?: number;
  /** Ranks by Harris's measure, in place of the least eigenvalue. Default: false. */
  useHarrisDetector?: boolean;
  /** Harris's parameter. Default: 0.04. */
  k?: number;
}

const SCHEMA: Schema<GfttOptions> = {
  className: 'GFTTDetector',
  storedNames: ['Feature2D.GFTTDetector', 'Feature2D.GFTT', 'Feature2D.HARRIS'],
  fields: {
    maxCorners: storedAs(integer(1000), 'nfeatures'),
    qualityLevel: above(0.01),
    minDistance: real(1),
    blockSize: integer(3, 1),
    gradientSize: storedAs(integer(3, -1, 31), 'gradSize'),
    useHarrisDetector: boolean(false),
    k: real(0.04, -Infinity),
  },
  check(fn, { gradientSize }) {
    if (gradientSize % 2 === 0) throw argumentError(fn, 'gradientSize', 'odd', `${gradientSize}`);
  },
};

/** The corners of `goodFeaturesToTrack` (Shi and Tomasi, or Harris) as keypoints, strongest first. */
export class GFTTDetector extends Detector<GfttOptions> {
  constructor(options: GfttOptions = {}) {
    super(SCHEMA, options);
  }

  /** @hidden */
  protected find({ grey, mask }: ImageInput): KeyPoint[] {
    const { options } = this;
    const { maxCorners, qualityLevel, minDistance, blockSize: size } = options;
    const found = goodFeaturesToTrackWithQuality(
      grey,
      maxCorners,
      qualityLevel,
      minDistance,
      mask,
      options,
    );
    const [points, responses] = [found.corners.data, found.cornersQuality.data];
    const keypoints: KeyPoint[] = [];
    for (let i = 0; i < responses.length; i++) {
      const pt = { x: points[2 * i], y: points[2 * i + 1] };
      keypoints.push({ pt, size, angle: -1, response: responses[i], octave: 0, classId: -1 });
    }
    return keypoints;
  }
}

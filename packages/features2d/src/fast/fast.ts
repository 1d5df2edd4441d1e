import type { Flag, InputArray, KeyPoint } from '@cv/core';
import { checkInteger, checkOptions } from '@cv/core/internal';
import { Detector } from '../keypoints/detector.js';
import { type ImageInput, withImage } from '../keypoints/input.js';
import { type Schema, type Settings, settle } from '../parameters/configurable.js';
import { boolean, flag, integer } from '../parameters/fields.js';
import { fastCornersKernel } from './kernels.js';

/** How many pixels in a row, of how many in the circle, make a FAST corner. */
export type FastType = Flag<'FastType', 0 | 1 | 2>;
/** Five of eight. */
export const FAST_FEATURE_DETECTOR_TYPE_5_8: FastType = 0;
/** Seven of twelve. */
export const FAST_FEATURE_DETECTOR_TYPE_7_12: FastType = 1;
/** Nine of sixteen. */
export const FAST_FEATURE_DETECTOR_TYPE_9_16: FastType = 2;

const TYPES = {
  FAST_FEATURE_DETECTOR_TYPE_5_8,
  FAST_FEATURE_DETECTOR_TYPE_7_12,
  FAST_FEATURE_DETECTOR_TYPE_9_16,
};
const CIRCLE_OF_TYPE = [8, 12, 16];
const KEYPOINT_SIZE = 7;

/** The settings of {@link FastFeatureDetector}. */
export interface FastOptions {
  /** By how many grey levels the arc must differ from the centre. Default: 10. */
  threshold?: number;
  /** Keeps only corners that are stronger than their neighbours. Default: true. */
  nonmaxSuppression?: boolean;
  /** Default: `FAST_FEATURE_DETECTOR_TYPE_9_16`. */
  type?: FastType;
}

const SCHEMA: Schema<FastOptions> = {
  className: 'FastFeatureDetector',
  storedNames: ['Feature2D.FastFeatureDetector', 'Feature2D.FAST', 'Feature2D.FASTX'],
  fields: {
    threshold: integer(10),
    nonmaxSuppression: boolean(true),
    type: flag(FAST_FEATURE_DETECTOR_TYPE_9_16, TYPES),
  },
};

/**
 * Finds corners by the FAST segment test (Rosten and Drummond, 2006), row by row. A response is the
 * highest threshold at which the corner would still be found; without suppression it is 0, as in
 * OpenCV.
 */
export class FastFeatureDetector extends Detector<FastOptions> {
  constructor(options: FastOptions = {}) {
    super(SCHEMA, options);
  }

  /** @hidden */
  protected find(input: ImageInput): KeyPoint[] {
    return corners(input, this.options);
  }
}

/** The corners that {@link FastFeatureDetector} finds in an 8-bit grey, BGR or BGRA image. */
export function FAST(
  image: InputArray,
  threshold: number,
  options: Omit<FastOptions, 'threshold'> = {},
): KeyPoint[] {
  checkOptions('FAST', options);
  checkInteger('FAST', 'threshold', threshold, 0);
  const settings = settle('FAST', SCHEMA, { ...options, threshold });
  return withImage('FAST', image, null, (input) => corners(input, settings));
}

function corners({ grey, mask }: ImageInput, settings: Settings<FastOptions>): KeyPoint[] {
  const { threshold, nonmaxSuppression, type } = settings;
  const circle = CIRCLE_OF_TYPE[type];
  const found = fastCornersKernel.run([grey, mask, threshold, nonmaxSuppression, circle]);
  const keypoints: KeyPoint[] = [];
  for (let i = 0; i < found.length; i += 3) {
    const pt = { x: found[i], y: found[i + 1] };
    const response = found[i + 2];
    keypoints.push({ pt, size: KEYPOINT_SIZE, angle: -1, response, octave: 0, classId: -1 });
  }
  return keypoints;
}

import type { Flag, InputArray, KeyPoint } from '@cv/core';
import { checkFlag, checkInteger, checkOptions, withScope } from '@cv/core/internal';
import {
  type DetectOptions,
  type FeatureDetector,
  readDetectorInput,
} from '../keypoints/detector.js';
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

/** Finds corners by the FAST segment test (Rosten and Drummond, 2006), in 8-bit grey, BGR or BGRA. */
export class FastFeatureDetector implements FeatureDetector {
  /** The settings in use, with the defaults filled in. */
  readonly options: Readonly<Required<FastOptions>>;

  constructor(options: FastOptions = {}) {
    const fn = 'FastFeatureDetector';
    checkOptions(fn, options);
    this.options = Object.freeze({
      threshold: checkInteger(fn, 'threshold', options.threshold ?? 10, 0),
      nonmaxSuppression: Boolean(options.nonmaxSuppression ?? true),
      type: checkFlag(fn, 'type', options.type ?? FAST_FEATURE_DETECTOR_TYPE_9_16, TYPES),
    });
  }

  /**
   * The corners, row by row. A response is the highest threshold at which the corner would still be
   * found; without suppression it is 0, as in OpenCV.
   */
  detect(image: InputArray, options: DetectOptions = {}): KeyPoint[] {
    const fn = 'FastFeatureDetector.detect';
    const { threshold, nonmaxSuppression, type } = this.options;
    const found = withScope(fn, (scope) => {
      const { grey, mask } = readDetectorInput(fn, scope, image, options);
      return fastCornersKernel.run([
        grey,
        mask,
        threshold,
        nonmaxSuppression,
        CIRCLE_OF_TYPE[type],
      ]);
    });
    const keypoints: KeyPoint[] = [];
    for (let i = 0; i < found.length; i += 3) {
      const pt = { x: found[i], y: found[i + 1] };
      keypoints.push({
        pt,
        size: KEYPOINT_SIZE,
        angle: -1,
        response: found[i + 2],
        octave: 0,
        classId: -1,
      });
    }
    return keypoints;
  }
}

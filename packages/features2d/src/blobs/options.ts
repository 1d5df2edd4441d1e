import { argumentError } from '@cv/core/internal';
import { checkOrder, type Schema } from '../parameters/configurable.js';
import { above, boolean, ceiling, integer, real } from '../parameters/fields.js';

/**
 * The settings of `SimpleBlobDetector`, whose defaults suit dark round blobs. Each range holds its
 * minimum and not its maximum.
 */
export interface SimpleBlobOptions {
  /** Grey levels from one threshold to the next. Default: 10. */
  thresholdStep?: number;
  /** The first threshold. Default: 50. */
  minThreshold?: number;
  /** Thresholds stay below this. Default: 220. */
  maxThreshold?: number;
  /** At how many thresholds a blob must appear. Default: 2. */
  minRepeatability?: number;
  /** Shapes nearer than this many pixels, at different thresholds, are one blob. Default: 10. */
  minDistBetweenBlobs?: number;
  /** Default: true. */
  filterByColor?: boolean;
  /** 0 for dark blobs, 255 for light ones. Default: 0. */
  blobColor?: number;
  /** Default: true. */
  filterByArea?: boolean;
  /** In square pixels. Default: 25. */
  minArea?: number;
  /** Default: 5000. */
  maxArea?: number;
  /** By 4π × area / perimeter². Default: false. */
  filterByCircularity?: boolean;
  /** Default: 0.8. */
  minCircularity?: number;
  /** Default: no limit. */
  maxCircularity?: number;
  /** By the least moment of inertia over the greatest: 1 for a disc, 0 for a line. Default: true. */
  filterByInertia?: boolean;
  /** Default: 0.1. */
  minInertiaRatio?: number;
  /** Default: no limit. */
  maxInertiaRatio?: number;
  /** By the area over that of the convex hull. Default: true. */
  filterByConvexity?: boolean;
  /** Default: 0.95. */
  minConvexity?: number;
  /** Default: no limit. */
  maxConvexity?: number;
}

/** OpenCV's stand-in for no limit, the greatest 32-bit float. */
const NO_LIMIT = 3.4028234663852886e38;
const MAX_THRESHOLDS = 1024;

const RANGES = [
  ['filterByArea', 'minArea', 'maxArea'],
  ['filterByCircularity', 'minCircularity', 'maxCircularity'],
  ['filterByInertia', 'minInertiaRatio', 'maxInertiaRatio'],
  ['filterByConvexity', 'minConvexity', 'maxConvexity'],
] as const;

export const SCHEMA: Schema<SimpleBlobOptions> = {
  className: 'SimpleBlobDetector',
  storedNames: ['Feature2D.SimpleBlobDetector', 'Feature2D.SimpleBlob'],
  fields: {
    thresholdStep: above(10),
    minThreshold: real(50, 0, 256),
    maxThreshold: real(220),
    minRepeatability: integer(2, 1),
    minDistBetweenBlobs: real(10),
    filterByColor: boolean(true),
    blobColor: integer(0, 0, 255),
    filterByArea: boolean(true),
    minArea: real(25),
    maxArea: ceiling(5000),
    filterByCircularity: boolean(false),
    minCircularity: real(0.8),
    maxCircularity: ceiling(NO_LIMIT),
    filterByInertia: boolean(true),
    minInertiaRatio: real(0.1),
    maxInertiaRatio: ceiling(NO_LIMIT),
    filterByConvexity: boolean(true),
    minConvexity: real(0.95),
    maxConvexity: ceiling(NO_LIMIT),
  },
  check(fn, settings) {
    const { thresholdStep, minThreshold, maxThreshold, filterByColor, blobColor } = settings;
    checkOrder(fn, settings, 'minThreshold', 'maxThreshold');
    for (const [isOn, min, max] of RANGES) if (settings[isOn]) checkOrder(fn, settings, min, max);
    if ((Math.min(maxThreshold, 256) - minThreshold) / thresholdStep > MAX_THRESHOLDS) {
      const accepted = `large enough to give at most ${MAX_THRESHOLDS} thresholds`;
      throw argumentError(fn, 'thresholdStep', accepted, String(thresholdStep));
    }
    if (filterByColor && blobColor !== 0 && blobColor !== 255) {
      throw argumentError(fn, 'blobColor', '0 or 255', String(blobColor));
    }
  },
};

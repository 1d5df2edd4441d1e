import { CV_32F, type InputArray, type Mat, type Rect } from '@cv/core';
import { checkNumber, checkOptions, inputImage, output } from '@cv/core/internal';
import { ONE_FLOAT } from './history.js';
import { labelMotionKernel } from './kernels.js';

/** The options of {@link segmentMotion}. */
export interface SegmentMotionOptions {
  /** Receives that result. */
  segmask?: Mat | null;
}

/** What {@link segmentMotion} returns. */
export interface MotionSegments {
  /** CV_32F: the number of each pixel's segment, from 1, or 0. */
  segmask: Mat;
  /** The bounds of each segment, in order. */
  boundingRects: Rect[];
}

/**
 * Splits a motion history into the things that moved at `timestamp`, each with its trail. A segment
 * spreads to neighbours whose times differ by at most `segThresh`, which should be at least the time
 * between frames.
 */
export function segmentMotion(
  mhi: InputArray,
  timestamp: number,
  segThresh: number,
  options: SegmentMotionOptions = {},
): MotionSegments {
  const fn = 'segmentMotion';
  const history = inputImage(fn, 'mhi', mhi, ONE_FLOAT);
  checkNumber(fn, 'timestamp', timestamp);
  checkNumber(fn, 'segThresh', segThresh, 0);
  checkOptions(fn, options);
  const segmask = output(fn, history, history.shape, CV_32F, options.segmask, { name: 'segmask' });
  const bounds = labelMotionKernel.run([history, segmask, timestamp, segThresh]);
  const boundingRects = Array.from({ length: bounds.length / 4 }, (_, i) => {
    const [x, y, width, height] = bounds.subarray(4 * i, 4 * i + 4);
    return { x, y, width, height };
  });
  return { segmask, boundingRects };
}

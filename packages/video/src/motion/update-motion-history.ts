import type { InputArray, Mat, StreamOptions } from '@cv/core';
import {
  argumentError,
  checkNumber,
  checkOptions,
  inputImage,
  inputTarget,
  ONE_BYTE,
  requireSameShape,
  requireType,
} from '@cv/core/internal';
import { ONE_FLOAT } from './history.js';
import { stampMotionKernel } from './kernels.js';

/**
 * Updates a motion history image in place, and returns it. `mhi` is CV_32FC1, and holds the time at
 * which each pixel last moved: `timestamp` where the CV_8UC1 `silhouette` is not zero, and 0 where that
 * was more than `duration` ago. Count time from the start of the video, since a float has 7 digits.
 */
export function updateMotionHistory(
  silhouette: InputArray,
  mhi: Mat,
  timestamp: number,
  duration: number,
  options: StreamOptions = {},
): Mat {
  const fn = 'updateMotionHistory';
  const moved = inputImage(fn, 'silhouette', silhouette, ONE_BYTE);
  const history = inputTarget(fn, 'mhi', mhi);
  requireType(fn, 'mhi', history, ONE_FLOAT);
  requireSameShape(fn, 'mhi', history, 'silhouette', moved);
  checkOptions(fn, options);
  const oldest = checkNumber(fn, 'timestamp', timestamp) - checkNumber(fn, 'duration', duration, 0);
  if (duration > 0 && Math.abs(timestamp) > duration * 2 ** 24) {
    const accepted =
      'small enough for a 32-bit float to resolve the duration (count from the start)';
    throw argumentError(fn, 'timestamp', accepted, String(timestamp));
  }
  stampMotionKernel.run([moved, history, timestamp, oldest], options);
  return history;
}

import {
  CV_64F,
  type InputArray,
  type Mat,
  type Rect,
  type RectLike,
  TERM_CRITERIA_COUNT,
  TERM_CRITERIA_EPS,
  type TermCriteriaLike,
} from '@cv/core';
import {
  argumentError,
  checkInteger,
  inputImage,
  readRect,
  readTermCriteria,
  roundHalfEven,
} from '@cv/core/internal';
import { type Moments, moments } from '@cv/imgproc';

/** What {@link meanShift} returns. */
export interface MeanShifted {
  /** The number of steps before the one that was short enough to stop at. */
  iterations: number;
  /** Where the window came to rest. */
  window: Rect;
}

/**
 * Moves `window` to the centre of the weight under it, again and again, until it rests on a peak of
 * `probImage`: one channel of any depth, such as `calcBackProject` gives. It stops after
 * `criteria.maxCount` steps (100 without that limit), or at one under `criteria.epsilon` pixels (1).
 */
export function meanShift(
  probImage: InputArray,
  window: RectLike,
  criteria: TermCriteriaLike,
): MeanShifted {
  const fn = 'meanShift';
  return climb(fn, inputImage(fn, 'probImage', probImage, { channels: [1] }), window, criteria);
}

/** The moments under a window, or null if it holds no weight. */
export function momentsUnder(fn: string, image: Mat, window: Rect): Moments | null {
  const under = image.roi(window);
  // Two columns of 32-bit values could pass for a polygon, which doubles cannot.
  const result = moments(under.cols === 2 ? under.convertTo(CV_64F) : under);
  if (!Number.isFinite(result.m00)) {
    throw argumentError(fn, 'probImage', 'finite', `a sum of ${result.m00} under the window`);
  }
  return Math.abs(result.m00) < Number.EPSILON ? null : result;
}

export function climb(
  fn: string,
  image: Mat,
  start: RectLike,
  criteria: TermCriteriaLike,
): MeanShifted {
  const window = within(image, readRect(fn, 'window', start), fn);
  const { type, maxCount, epsilon } = readTermCriteria(fn, 'criteria', criteria);
  const limit = type & TERM_CRITERIA_COUNT ? Math.max(maxCount, 1) : 100;
  const least = type & TERM_CRITERIA_EPS ? roundHalfEven(epsilon ** 2) : 1;
  for (let iterations = 0; iterations < limit; iterations++) {
    const weight = momentsUnder(fn, image, window);
    if (!weight) return { iterations, window };
    const step = (from: number, moment: number, length: number, room: number) => {
      const to = from + roundHalfEven(moment / weight.m00 - length / 2);
      return Math.min(Math.max(to, 0), room - length) - from;
    };
    const dx = step(window.x, weight.m10, window.width, image.cols);
    const dy = step(window.y, weight.m01, window.height, image.rows);
    window.x += dx;
    window.y += dy;
    if (dx * dx + dy * dy < least) return { iterations, window };
    if (dx === 0 && dy === 0) break; // every further step would be the same
  }
  return { iterations: limit, window };
}

/** The part of a window within the image or, if there is none, the pixel at the image's centre. */
function within({ cols, rows }: Mat, window: Rect, fn: string): Rect {
  checkInteger(fn, 'window.width', window.width, 1);
  checkInteger(fn, 'window.height', window.height, 1);
  const [x, y] = [Math.max(window.x, 0), Math.max(window.y, 0)];
  const width = Math.min(window.x + window.width, cols) - x;
  const height = Math.min(window.y + window.height, rows) - y;
  if (width > 0 && height > 0) return { x, y, width, height };
  return { x: cols >> 1, y: rows >> 1, width: 1, height: 1 };
}

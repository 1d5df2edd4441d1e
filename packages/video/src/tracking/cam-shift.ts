import type { InputArray, Rect, RectLike, RotatedRect, TermCriteriaLike } from '@cv/core';
import { inputImage, roundHalfEven } from '@cv/core/internal';
import { climb, momentsUnder } from './mean-shift.js';

/** What {@link CamShift} returns. */
export interface CamShifted {
  /** The object, with its longer side as the height; all zeros if the window holds no weight. */
  box: RotatedRect;
  /** The window to start from in the next frame. */
  window: Rect;
}

/** How far past the window the object is looked for, in pixels. */
const REACH = 10;

/**
 * `meanShift`, after which the window takes the size of the object under it (Bradski, 1998). Called on
 * each frame with the last one's window, it follows an object that grows, shrinks and turns.
 */
export function CamShift(
  probImage: InputArray,
  window: RectLike,
  criteria: TermCriteriaLike,
): CamShifted {
  const fn = 'CamShift';
  const image = inputImage(fn, 'probImage', probImage, { channels: [1] });
  const peak = climb(fn, image, window, criteria).window;
  const [left, top] = [Math.max(peak.x - REACH, 0), Math.max(peak.y - REACH, 0)];
  const wider = {
    x: left,
    y: top,
    width: Math.min(peak.width + 2 * REACH, image.cols - left),
    height: Math.min(peak.height + 2 * REACH, image.rows - top),
  };
  const weight = momentsUnder(fn, image, wider);
  if (!weight) {
    return {
      box: { center: { x: 0, y: 0 }, size: { width: 0, height: 0 }, angle: 0 },
      window: wider,
    };
  }

  // The axes of the covariance, each four deviations long.
  const [xx, xy, yy] = [weight.mu20, weight.mu11, weight.mu02].map((moment) => moment / weight.m00);
  const gap = Math.hypot(2 * xy, xx - yy);
  const [length, breadth] = [gap, -gap].map(
    (term) => 4 * Math.sqrt(Math.max((xx + yy + term) / 2, 0)),
  );
  const direction = Math.atan2(2 * xy, xx - yy) / 2;
  const [cos, sin] = [Math.abs(Math.cos(direction)), Math.abs(Math.sin(direction))];

  const span = (mean: number, extent: number, room: number) => {
    const centre = Math.min(Math.max(roundHalfEven(mean), 0), room - 1);
    const size = Math.min(roundHalfEven(extent) + 2, 2 * (room - centre));
    const start = Math.max(0, centre - (size >> 1));
    return [start, Math.min(size, room - start)];
  };
  const [x, width] = span(
    left + weight.m10 / weight.m00,
    Math.max(length * cos, breadth * sin),
    image.cols,
  );
  const [y, height] = span(
    top + weight.m01 / weight.m00,
    Math.max(length * sin, breadth * cos),
    image.rows,
  );
  return {
    box: {
      center: { x: x + width / 2, y: y + height / 2 },
      size: { width: breadth, height: length },
      angle: (90 + (direction * 180) / Math.PI) % 180,
    },
    window: { x, y, width, height },
  };
}

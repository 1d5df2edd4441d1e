/** Points and steps in the image. */
import { CV_32FC2, Mat, type Point } from '@cv/core';

export const stepBetween = (from: Point, to: Point): Point => ({
  x: to.x - from.x,
  y: to.y - from.y,
});

/** `from` + `times` × `step`. */
export function moved(from: Point, step: Point, times = 1): Point {
  return { x: from.x + times * step.x, y: from.y + times * step.y };
}

/** The area that two steps span: above 0 if `b` is clockwise from `a` on the screen. */
export const areaOf = (a: Point, b: Point): number => a.x * b.y - a.y * b.x;

export const normOf = ({ x, y }: Point): number => Math.sqrt(x * x + y * y);

/** N×1 of CV_32FC2. */
export function pointColumn(points: readonly Point[]): Mat {
  const column = new Mat([points.length, 1], CV_32FC2);
  const { data } = column;
  points.forEach(({ x, y }, i) => {
    data[2 * i] = x;
    data[2 * i + 1] = y;
  });
  return column;
}

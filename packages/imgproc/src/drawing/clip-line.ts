import type { Point, PointLike, RectLike } from '@cv/core';
import { readPixel, readRect } from '@cv/core/internal';
import { clipSegmentKernel } from './kernels.js';

/** What {@link clipLine} returns. */
export interface ClippedLine {
  /** Whether any of the segment lies in the rectangle. If none does, the ends are those given. */
  inside: boolean;
  pt1: Point;
  pt2: Point;
}

/** The part of the segment from `pt1` to `pt2` that lies in `imgRect`, in whole pixels. */
export function clipLine(imgRect: RectLike, pt1: PointLike, pt2: PointLike): ClippedLine {
  const fn = 'clipLine';
  const { x, y, width, height } = readRect(fn, 'imgRect', imgRect);
  const a = readPixel(fn, 'pt1', pt1);
  const b = readPixel(fn, 'pt2', pt2);
  const ends = clipSegmentKernel.run([width, height, [a.x - x, a.y - y, b.x - x, b.y - y]]);
  if (ends.length === 0) return { inside: false, pt1: a, pt2: b };
  const [x1, y1, x2, y2] = ends;
  return { inside: true, pt1: { x: x1 + x, y: y1 + y }, pt2: { x: x2 + x, y: y2 + y } };
}

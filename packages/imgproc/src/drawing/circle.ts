import type { Mat, PointLike, ScalarLike } from '@cv/core';
import { drawCircleKernel } from './kernels.js';
import { patchFor, readLength, readPen, readPosition, type StrokeOptions } from './pen.js';

/** Draws a circle, or a disc if `thickness` is `FILLED`, and returns `img`. */
export function circle<T extends Mat>(
  img: T,
  center: PointLike,
  radius: number,
  color: ScalarLike,
  options: StrokeOptions = {},
): T {
  const pen = readPen('circle', img, color, options, 'either');
  const { x, y } = readPosition(pen, 'center', center);
  const size = readLength(pen, 'radius', radius);
  const patch = patchFor(pen, x - size, y - size, x + size, y + size);
  if (!patch) return img;
  drawCircleKernel.run(
    [patch.view, x - patch.left, y - patch.top, size, pen.colour, pen.thickness, pen.lineType],
    options,
  );
  return img;
}

import { CV_32S, Mat, type PointLike, type SizeLike } from '@cv/core';
import { checkInteger, readPixel, readSize, saturate } from '@cv/core/internal';
import { arcVertices, readAngles } from './arc.js';

/**
 * The pixels at every `delta` degrees (1 to 180) along an arc, as rows of x and y in CV_32S, which
 * `polylines` and `fillPoly` take. The arc is given as to `ellipse`. There are at least two rows.
 */
export function ellipse2Poly(
  center: PointLike,
  axes: SizeLike,
  angle: number,
  arcStart: number,
  arcEnd: number,
  delta: number,
): Mat {
  const fn = 'ellipse2Poly';
  const arc = {
    center: readPixel(fn, 'center', center),
    axes: readSize(fn, 'axes', axes),
    ...readAngles(fn, { angle, arcStart, arcEnd }),
  };
  const vertices = arcVertices(arc, checkInteger(fn, 'delta', delta, 1, 180));
  const pixels: number[] = [];
  for (let i = 0; i < vertices.length; i += 2) {
    const [x, y] = [saturate(vertices[i], CV_32S), saturate(vertices[i + 1], CV_32S)];
    if (x !== pixels.at(-2) || y !== pixels.at(-1)) pixels.push(x, y);
  }
  if (pixels.length === 2) pixels.push(...pixels);
  return Mat.wrap(Int32Array.from(pixels), [pixels.length / 2, 2]);
}

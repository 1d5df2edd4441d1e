import { argumentError } from '../errors/arguments.js';
import { either } from '../errors/describe.js';
import { type InputArray, inputMat } from '../mat/input.js';
import { Mat } from '../mat/mat.js';
import { makeType } from '../mat/types.js';
import type { Point, Point3 } from './types.js';

/**
 * A set of points as a packed N×1 matrix with one channel per coordinate, in the depth that it came
 * in. It may come as that, as 1×N, or as N rows of coordinates.
 */
export function inputPoints(
  fn: string,
  name: string,
  value: unknown,
  dimensions: readonly number[] = [2],
): Mat {
  const mat = inputMat(fn, name, value);
  if (mat.empty()) return new Mat([0, 1], makeType(mat.depth, dimensions[0]));
  if (mat.cols === 1 && dimensions.includes(mat.channels) && mat.isContinuous()) return mat;
  for (const coordinates of dimensions) {
    const count = mat.checkVector(coordinates, { requireContinuous: false });
    if (count >= 0) return (mat.isContinuous() ? mat : mat.clone()).reshape(coordinates, count);
  }
  const accepted = `a list of points with ${either(dimensions)} coordinates`;
  throw argumentError(fn, name, accepted, String(mat), 'BAD_SIZE');
}

/** The points of a contour or point set as plain objects, which have `z` if the points are 3-D. */
export function toPoints(points: InputArray): (Point & Partial<Point3>)[] {
  const { data, rows, channels } = inputPoints('toPoints', 'points', points, [2, 3]);
  return Array.from({ length: rows }, (_, i) => {
    const x = data[i * channels];
    const y = data[i * channels + 1];
    return channels === 2 ? { x, y } : { x, y, z: data[i * channels + 2] };
  });
}

import { argumentError, checkOptions } from '../errors/arguments.js';
import { type InputArray, inputMat, inputMatrix, requireType } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, output, outputLike } from '../mat/output.js';
import { CV_32F, CV_64F } from '../mat/type-names.js';
import { makeType } from '../mat/types.js';
import { perspectiveTransformKernel } from './kernels.js';

const SIDES = [3, 4];

/**
 * Maps points through the homography `m`: 3×3 for 2-D points, 4×4 for 3-D ones, or 3×4 to project
 * 3-D points onto a plane. A point that maps to infinity becomes the origin.
 *
 * `src` is CV_32F or CV_64F, with a channel for each coordinate or a row for each point, and the
 * result is laid out like it. To warp an image, use `warpPerspective`.
 */
export function perspectiveTransform(
  src: InputArray,
  m: InputArray,
  options: OutputOptions = {},
): Mat {
  const fn = 'perspectiveTransform';
  const points = inputMat(fn, 'src', src);
  const matrix = inputMat(fn, 'm', m);
  if (!SIDES.includes(matrix.rows) || !SIDES.includes(matrix.cols)) {
    throw argumentError(fn, 'm', '3×3, 4×4, 3×4 or 4×3', String(matrix), 'BAD_SIZE');
  }
  const values = inputMatrix(fn, 'm', matrix, matrix.rows, matrix.cols);
  const [inputs, outputs] = [matrix.cols - 1, matrix.rows - 1];
  requireType(fn, 'src', points, { depths: [CV_32F, CV_64F] });
  if (points.channels === 1 && points.cols === inputs) {
    checkOptions(fn, options);
    const dst = output(fn, points, [points.rows, outputs], points.type, options.dst);
    if (dst.empty()) return dst;
    perspectiveTransformKernel.run([points.reshape(inputs), dst.reshape(outputs), values], options);
    return dst;
  }
  if (points.channels !== inputs && !points.empty()) {
    const accepted = `points of ${inputs} coordinates, since m is ${matrix.rows}×${matrix.cols}`;
    throw argumentError(fn, 'src', accepted, String(points), 'BAD_TYPE');
  }
  const dst = outputLike(fn, points, options, makeType(points.depth, outputs));
  if (!dst.empty()) perspectiveTransformKernel.run([points, dst, values], options);
  return dst;
}

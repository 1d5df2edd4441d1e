import { CV_32F, CV_64F, type InputArray, type Mat, type StreamOptions, transpose } from '@cv/core';
import {
  allocate,
  argumentError,
  checkOptions,
  inputMat,
  inputMatrix,
  inputPoints,
  output,
} from '@cv/core/internal';
import { requireFinite } from '../homogeneous/points.js';
import { triangulatePointsKernel } from './kernels.js';

/** The options of {@link triangulatePoints}. */
export interface TriangulatePointsOptions extends StreamOptions {
  /** Receives the result. */
  points4D?: Mat | null;
}

const fn = 'triangulatePoints';

/**
 * The points in space that two cameras, given as 3×4 projection matrices, see at corresponding
 * pixels. The pixels are lists of points, or 2×N matrices; a 2×2 matrix counts as the latter.
 *
 * The result is 4×N, CV_32F if both sets are and else CV_64F. Each column is a homogeneous point of
 * unit length, whose last coordinate is not negative. Where the two rays are one line, it is any
 * point of that line, or all zeros.
 */
export function triangulatePoints(
  projMatr1: InputArray,
  projMatr2: InputArray,
  projPoints1: InputArray,
  projPoints2: InputArray,
  options: TriangulatePointsOptions = {},
): Mat {
  checkOptions(fn, options);
  const cameras = [
    ...inputMatrix(fn, 'projMatr1', projMatr1, 3, 4),
    ...inputMatrix(fn, 'projMatr2', projMatr2, 3, 4),
  ];
  const queue = { stream: options.stream };
  const views = [
    readView('projPoints1', projPoints1, queue),
    readView('projPoints2', projPoints2, queue),
  ];
  const count = views[0].cols;
  if (views[1].cols !== count) {
    const accepted = `${count} points, like projPoints1`;
    throw argumentError(fn, 'projPoints2', accepted, `${views[1].cols}`, 'BAD_SIZE');
  }
  const depth = views.every((view) => view.depth === CV_32F) ? CV_32F : CV_64F;
  const points = output(fn, views[0], [4, count], depth, options.points4D, { name: 'points4D' });
  if (count === 0) return points;
  const [first, second] = views.map((view) =>
    view.depth === depth ? view : view.convertTo(depth, queue),
  );
  triangulatePointsKernel.run([first, second, cameras, points], queue);
  return points;
}

/** A row of x and a row of y. */
function readView(name: string, value: InputArray, queue: StreamOptions): Mat {
  const mat = inputMat(fn, name, value);
  if (mat.empty()) return allocate(fn, [2, 0], mat.depth);
  if (mat.dims === 2 && mat.rows === 2 && mat.channels === 1) {
    requireFinite(fn, name, mat, queue);
    return mat;
  }
  const points = inputPoints(fn, name, mat);
  requireFinite(fn, name, points, queue);
  return transpose(points.reshape(1, points.rows), queue);
}

import { CV_32F, CV_64F, checkRange, type Mat, type StreamOptions } from '@cv/core';
import { argumentError, checkOptions, inputPoints } from '@cv/core/internal';

/**
 * Refuses a row or a column of points that has a NaN or an infinity. What is queued on a stream may
 * not exist yet, so it passes.
 */
export function requireFinite(fn: string, name: string, points: Mat, options: StreamOptions): void {
  if (options.stream || points.empty()) return;
  const { valid, pos } = checkRange(points);
  if (valid) return;
  const index = points.channels === 1 ? pos.x : pos.y;
  throw argumentError(fn, `${name}[${index}]`, 'finite', 'NaN or an infinity');
}

/** A column of finite points, in which integers have become CV_32F. */
export function readRealPoints(
  fn: string,
  name: string,
  value: unknown,
  dimensions: readonly number[],
  options: StreamOptions,
): Mat {
  checkOptions(fn, options);
  const points = inputPoints(fn, name, value, dimensions);
  requireFinite(fn, name, points, options);
  if (points.depth === CV_32F || points.depth === CV_64F) return points;
  return points.convertTo(CV_32F, { stream: options.stream });
}

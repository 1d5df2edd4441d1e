import type { Mat, Point, PointLike, RectLike, ScalarLike } from '@cv/core';
import { drawPaths } from './paths.js';
import { type Pen, readLength, readPen, readPosition, type StrokeOptions } from './pen.js';

function isRect(value: unknown): value is RectLike {
  if (Array.isArray(value)) return value.length === 4;
  return typeof value === 'object' && value !== null && 'width' in value;
}

function drawBetween(pen: Pen, a: Point, b: Point): void {
  drawPaths(pen, [[a.x, a.y, b.x, a.y, b.x, b.y, a.x, b.y]], true);
}

function drawRect(pen: Pen, rect: RectLike): void {
  const [x, y, width, height] = 'width' in rect ? [rect.x, rect.y, rect.width, rect.height] : rect;
  const first = readPosition(pen, 'rec', [x, y]);
  const across = readLength(pen, 'rec.width', width);
  const down = readLength(pen, 'rec.height', height);
  if (across === 0 || down === 0) return;
  const last = { x: first.x + Math.max(across - 1, 0), y: first.y + Math.max(down - 1, 0) };
  drawBetween(pen, first, last);
}

/**
 * Draws the upright rectangle with the opposite corners `pt1` and `pt2`, both included, and returns
 * `img`. A `thickness` of `FILLED` fills it.
 */
export function rectangle<T extends Mat>(
  img: T,
  pt1: PointLike,
  pt2: PointLike,
  color: ScalarLike,
  options?: StrokeOptions,
): T;
/** Draws the outermost pixels of `rec`, or all of them if `thickness` is `FILLED`. */
export function rectangle<T extends Mat>(
  img: T,
  rec: RectLike,
  color: ScalarLike,
  options?: StrokeOptions,
): T;
export function rectangle(img: Mat, first: PointLike | RectLike, ...rest: unknown[]): Mat {
  const [color, options = {}] = isRect(first) ? rest : rest.slice(1);
  const pen = readPen('rectangle', img, color, options as StrokeOptions, 'either');
  if (isRect(first)) drawRect(pen, first);
  else drawBetween(pen, readPosition(pen, 'pt1', first), readPosition(pen, 'pt2', rest[0]));
  return img;
}

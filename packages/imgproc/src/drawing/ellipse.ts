import type { Mat, PointLike, RotatedRectLike, ScalarLike, Size, SizeLike } from '@cv/core';
import { argumentError, describe, readRotatedRect } from '@cv/core/internal';
import { type Arc, arcVertices, FULL_TURN, RADIANS, readAngles } from './arc.js';
import { LINE_AA } from './flags.js';
import { drawPaths } from './paths.js';
import { type Pen, readLength, readPen, readPosition, type StrokeOptions } from './pen.js';

/** The finest step in degrees, which bounds the work for an ellipse far larger than any image. */
const MIN_STEP = 1 / 128;

/** Degrees between vertices: OpenCV's, unless the sides would then stray visibly from the curve. */
function stepFor({ lineType }: Pen, { width, height }: Size): number {
  const radius = Math.round(Math.max(width, height));
  const [, coarsest] = [
    [3, 90],
    [10, 30],
    [15, 18],
  ].find(([below]) => radius < below) ?? [0, 5];
  const tolerance = lineType === LINE_AA ? 0.05 : 0.5;
  let step = coarsest;
  while (step > MIN_STEP && (radius * (step * RADIANS) ** 2) / 8 > tolerance) step /= 2;
  return step;
}

function drawArc(pen: Pen, arc: Arc): void {
  const path = arcVertices(arc, stepFor(pen, arc.axes));
  const isFilled = pen.thickness < 0;
  if (isFilled && arc.sweep < FULL_TURN) path.push(arc.center.x, arc.center.y);
  drawPaths(pen, [path], isFilled);
}

function readAxes(pen: Pen, value: unknown): Size {
  const size = value as Partial<Size> | undefined;
  const [width, height, ...others] = Array.isArray(value) ? value : [size?.width, size?.height];
  if (height === undefined || others.length > 0) {
    throw argumentError(pen.fn, 'axes', '{ width, height } or [width, height]', describe(value));
  }
  return {
    width: readLength(pen, 'axes.width', width),
    height: readLength(pen, 'axes.height', height),
  };
}

function boxArc(pen: Pen, box: unknown): Arc {
  const { center, size, angle } = readRotatedRect(pen.fn, 'box', box);
  return {
    center: readPosition(pen, 'box.center', center),
    axes: readAxes(pen, [size.width / 2, size.height / 2]),
    ...readAngles(pen.fn, { angle, startAngle: 0, endAngle: FULL_TURN }),
  };
}

/**
 * Draws an arc of the ellipse with the half-lengths `axes`, turned by `angle`, and returns `img`.
 * Angles are in degrees, clockwise on the screen; 0 to 360 is all of it. A `thickness` of `FILLED`
 * fills the sector.
 */
export function ellipse<T extends Mat>(
  img: T,
  center: PointLike,
  axes: SizeLike,
  angle: number,
  startAngle: number,
  endAngle: number,
  color: ScalarLike,
  options?: StrokeOptions,
): T;
/** Draws the ellipse that fits in `box`, such as `fitEllipse` gives. */
export function ellipse<T extends Mat>(
  img: T,
  box: RotatedRectLike,
  color: ScalarLike,
  options?: StrokeOptions,
): T;
export function ellipse(img: Mat, ...rest: unknown[]): Mat {
  const fn = 'ellipse';
  const isBox = rest.length <= 3;
  const [color, options = {}] = rest.slice(isBox ? 1 : 5);
  const pen = readPen(fn, img, color, options as StrokeOptions, 'either');
  const [center, axes, angle, startAngle, endAngle] = rest;
  const arc = isBox
    ? boxArc(pen, rest[0])
    : {
        center: readPosition(pen, 'center', center),
        axes: readAxes(pen, axes),
        ...readAngles(fn, { angle, startAngle, endAngle }),
      };
  drawArc(pen, arc);
  return img;
}

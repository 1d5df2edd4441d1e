/** The arguments that the drawing functions share. */
import { Mat, type Point, type StreamOptions } from '@cv/core';
import {
  argumentError,
  checkFlag,
  checkInteger,
  checkNumber,
  checkOptions,
  describe,
  inputImage,
  MAX_INT,
  MIN_INT,
  readPoint,
  readScalar,
} from '@cv/core/internal';
import { FILLED, LINE_4, LINE_8, LINE_AA, type LineType } from './flags.js';

/** The options of a function that fills a shape. */
export interface FillOptions extends StreamOptions {
  /** Default: `LINE_8`. */
  lineType?: LineType;
  /** The fractional bits of coordinates and radii, 0 to 16: they are divided by 2^shift. Default: 0. */
  shift?: number;
}

/** The options of a function that draws lines. */
export interface StrokeOptions extends FillOptions {
  /** In pixels, up to 32767. `FILLED` fills a rectangle, circle or ellipse. Default: 1. */
  thickness?: number;
}

/** Where and how to draw. */
export interface Pen {
  readonly fn: string;
  readonly image: Mat;
  readonly colour: readonly number[];
  /** Negative to fill. */
  readonly thickness: number;
  readonly lineType: LineType;
  /** Pixels in one unit of the caller's coordinates. */
  readonly scale: number;
  readonly options: StreamOptions;
}

/** Whether a shape is made of lines, is filled, or is either as its thickness says. */
type Style = 'stroke' | 'fill' | 'either';

export const MAX_THICKNESS = 32767;
const MAX_SHIFT = 16;
const LINE_TYPES = { LINE_4, LINE_8, LINE_AA };

function readThickness(fn: string, style: Style, thickness = 1): number {
  if (style === 'fill') return FILLED;
  if (style === 'either' && Number.isInteger(thickness) && thickness < 0) return FILLED;
  return checkInteger(fn, 'thickness', thickness, 0, MAX_THICKNESS);
}

export function readPen(
  fn: string,
  img: unknown,
  color: unknown,
  options: StrokeOptions,
  style: Style,
): Pen {
  // Any other InputArray might be a copy, and the drawing would be lost.
  if (!(img instanceof Mat)) throw argumentError(fn, 'img', 'a Mat', describe(img));
  const image = inputImage(fn, 'img', img);
  checkOptions(fn, options);
  return {
    fn,
    image,
    colour: readScalar(fn, 'color', color, image.channels),
    thickness: readThickness(fn, style, options.thickness),
    lineType: checkFlag(fn, 'lineType', options.lineType ?? LINE_8, LINE_TYPES),
    scale: 1 / (1 << checkInteger(fn, 'shift', options.shift ?? 0, 0, MAX_SHIFT)),
    options,
  };
}

/** One of the caller's points, in pixels. */
export function readPosition({ fn, scale }: Pen, name: string, value: unknown): Point {
  const { x, y } = readPoint(fn, name, value);
  if (Math.min(x, y) < MIN_INT || Math.max(x, y) > MAX_INT) {
    throw argumentError(fn, name, 'within the range of 32-bit integers', describe(value));
  }
  return { x: x * scale, y: y * scale };
}

/** One of the caller's lengths, in pixels. */
export function readLength({ fn, scale }: Pen, name: string, value: unknown): number {
  return checkNumber(fn, name, value, 0, MAX_INT) * scale;
}

/** The part of the image that a shape can touch, and where in the image that starts. */
export interface Patch {
  readonly view: Mat;
  readonly left: number;
  readonly top: number;
}

/** Below this size, copying an image costs less than making a view of it. */
const SMALL_IMAGE_PIXELS = 4096;

/**
 * The patch for a shape with these bounds, or undefined if it misses the image. WebAssembly copies
 * the matrix that a kernel is given, so a small shape must not be given a large image.
 */
export function patchFor(
  { image, thickness }: Pen,
  minX: number,
  minY: number,
  maxX: number,
  maxY: number,
): Patch | undefined {
  const margin = Math.max(thickness, 0) / 2 + 2;
  const left = Math.max(0, Math.floor(minX - margin));
  const top = Math.max(0, Math.floor(minY - margin));
  const width = Math.min(image.cols, Math.ceil(maxX + margin)) - left;
  const height = Math.min(image.rows, Math.ceil(maxY + margin)) - top;
  if (width <= 0 || height <= 0) return undefined;
  if (image.rows * image.cols <= SMALL_IMAGE_PIXELS) return { view: image, left: 0, top: 0 };
  return { view: image.roi([left, top, width, height]), left, top };
}

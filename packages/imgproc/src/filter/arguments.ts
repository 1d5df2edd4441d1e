/** The arguments that neighbourhood filters have in common. */
import {
  BORDER_DEFAULT,
  type BorderType,
  CV_8U,
  CV_16S,
  CV_16U,
  CV_32F,
  CV_64F,
  type Depth,
  Mat,
  type OutputOptions,
  type Point,
  type PointLike,
} from '@cv/core';
import {
  type AcceptedTypes,
  argumentError,
  checkBorder,
  checkNumber,
  depthName,
  either,
  inputImage,
  makeType,
  outputLike,
  readDepth,
  readPixel,
  valuesOf,
} from '@cv/core/internal';

/** The options of every filter. */
export interface FilterOptions extends OutputOptions {
  /** How pixels outside the image are made up; a constant is 0. Default: `BORDER_REFLECT_101`. */
  borderType?: BorderType;
}

/** The options of a filter whose window need not be centred. */
export interface AnchoredFilterOptions extends FilterOptions {
  /** The point of the window that lies on the output pixel. Default, and for -1: its centre. */
  anchor?: PointLike;
}

/** The options of `filter2D` and `sepFilter2D`. */
export interface LinearFilterOptions extends AnchoredFilterOptions {
  /** Is added to each result. Default: 0. */
  delta?: number;
}

export const FILTERABLE = {
  depths: [CV_8U, CV_16U, CV_16S, CV_32F, CV_64F],
} as const satisfies AcceptedTypes;

/** The longest side of any filter's window. */
export const MAX_WINDOW = 65535;

export function checkWindow(fn: string, name: string, width: number, height = width): void {
  if (width <= MAX_WINDOW && height <= MAX_WINDOW) return;
  const accepted = `at most ${MAX_WINDOW} on a side`;
  throw argumentError(fn, name, accepted, `${width}×${height}`, 'LIMIT_EXCEEDED');
}

export function readBorderType(fn: string, options: FilterOptions): BorderType {
  return checkBorder(fn, 'borderType', options.borderType ?? BORDER_DEFAULT);
}

/** Weights as the matrix that a kernel takes, by default of one row. */
export function asKernel(weights: readonly number[], rows = 1): Mat {
  return Mat.wrap(new Float64Array(weights), [rows, weights.length / rows]);
}

export function readAnchor(fn: string, anchor: unknown, width: number, height: number): Point {
  if (anchor === undefined || anchor === null) return { x: width >> 1, y: height >> 1 };
  const { x, y } = readPixel(fn, 'anchor', anchor);
  if (x < -1 || x >= width || y < -1 || y >= height) {
    throw argumentError(fn, 'anchor', `within the ${width}×${height} window`, `(${x}, ${y})`);
  }
  return { x: x === -1 ? width >> 1 : x, y: y === -1 ? height >> 1 : y };
}

export function readDelta(fn: string, options: { delta?: number }): number {
  return checkNumber(fn, 'delta', options.delta ?? 0);
}

/** The matrix for a result like `image` in the depth `ddepth`, where -1 keeps the image's. */
export function outputOfDepth(
  fn: string,
  image: Mat,
  ddepth: unknown,
  options: OutputOptions,
  depths: readonly Depth[] = FILTERABLE.depths,
): Mat {
  const depth = readDepth(fn, 'ddepth', ddepth, image.depth);
  if (!depths.includes(depth)) {
    const accepted = either(['-1', ...depths.map(depthName)]);
    throw argumentError(fn, 'ddepth', accepted, depthName(depth), 'BAD_TYPE');
  }
  return outputLike(fn, image, options, makeType(depth, image.channels));
}

/** A copy of a user's weights, as the packed doubles that a kernel takes. */
export function readKernel(fn: string, name: string, value: unknown): Mat {
  const kernel = inputImage(fn, name, value, { channels: [1] });
  checkWindow(fn, name, kernel.cols, kernel.rows);
  const weights = valuesOf(kernel);
  const bad = weights.find((weight) => !Number.isFinite(weight));
  if (bad !== undefined) throw argumentError(fn, `each value of ${name}`, 'finite', String(bad));
  return asKernel(weights, kernel.rows);
}

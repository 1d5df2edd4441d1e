import { checkOptions } from '../errors/arguments.js';
import { isOptions } from '../errors/is-options.js';
import { type InputArray, requireType } from '../mat/input.js';
import { inputLike } from '../mat/input-like.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, output } from '../mat/output.js';
import { inputFloats } from './floats.js';
import { magnitudeKernel } from './kernels.js';

/** The options of {@link magnitude} and {@link magnitudeSqr}. */
export interface MagnitudeOptions extends OutputOptions {
  /** OpenCV's name for `dst`. */
  magnitude?: Mat | null;
}

function lengths(
  fn: string,
  squared: boolean,
  first: unknown,
  second: unknown,
  third: MagnitudeOptions,
): Mat {
  const isComplex = second === undefined || isOptions(second);
  const options: MagnitudeOptions = (isComplex && second) || third;
  const x = inputFloats(fn, isComplex ? 'xy' : 'x', first);
  if (isComplex) requireType(fn, 'xy', x, { channels: [2] });
  const y = isComplex ? null : inputLike(fn, 'y', second, 'x', x);
  checkOptions(fn, options);
  const dst = output(fn, x, x.shape, y ? x.type : x.depth, options.magnitude ?? options.dst);
  magnitudeKernel.run([x, y, dst, squared], options);
  return dst;
}

/** `√(x² + y²)` for each value of two arrays of one shape and type, CV_32F or CV_64F. */
export function magnitude(x: InputArray, y: InputArray, options?: MagnitudeOptions): Mat;
/** The same for the two channels of one array, such as a spectrum or a flow field. */
export function magnitude(xy: InputArray, options?: MagnitudeOptions): Mat;
export function magnitude(x: InputArray, y?: unknown, options: MagnitudeOptions = {}): Mat {
  return lengths('magnitude', false, x, y, options);
}

/** `x² + y²` for each value of two arrays of one shape and type, CV_32F or CV_64F. */
export function magnitudeSqr(x: InputArray, y: InputArray, options?: MagnitudeOptions): Mat;
/** The same for the two channels of one array, such as a spectrum or a flow field. */
export function magnitudeSqr(xy: InputArray, options?: MagnitudeOptions): Mat;
export function magnitudeSqr(x: InputArray, y?: unknown, options: MagnitudeOptions = {}): Mat {
  return lengths('magnitudeSqr', true, x, y, options);
}

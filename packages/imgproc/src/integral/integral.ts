import {
  CV_8U,
  CV_32S,
  CV_64F,
  type InputArray,
  type Mat,
  type OutputOptions,
  type StreamOptions,
} from '@cv/core';
import { checkOptions, inputImage, output, requireApart } from '@cv/core/internal';
import { integralKernel, tiltedIntegralKernel } from './kernels.js';
import { readSumType } from './sum-type.js';

/** The options of {@link integral}. */
export interface IntegralOptions extends OutputOptions {
  /**
   * `CV_32S`, `CV_32F` or `CV_64F`. Default: `CV_32S` for CV_8U, and otherwise `CV_64F`. Integer sums
   * wrap around, which takes over 8 megapixels of CV_8U; a rectangle's sum, taken `| 0`, stays right.
   */
  sdepth?: number;
  /** OpenCV's name for `dst`. */
  sum?: Mat | null;
}

/** The options of {@link sqrIntegral}. */
export interface SqrIntegralOptions extends OutputOptions {
  /** The depth of the sums of squares. Default: `CV_64F`. */
  sqdepth?: number;
}

/** The options of {@link integral2}. `sum` and `sqsum` receive those results, as `dst` does elsewhere. */
export interface Integral2Options
  extends StreamOptions,
    Pick<IntegralOptions, 'sdepth'>,
    Pick<SqrIntegralOptions, 'sqdepth'> {
  sum?: Mat | null;
  sqsum?: Mat | null;
}

/** The options of {@link integral3}. */
export interface Integral3Options extends Integral2Options {
  tilted?: Mat | null;
}

/** What {@link integral2} returns. */
export interface Integrals {
  sum: Mat;
  /** The same of the squares. */
  sqsum: Mat;
}

/** What {@link integral3} returns. */
export interface TiltedIntegrals extends Integrals {
  /** At (x, y), the sum of the right-angled wedge that opens upwards from pixel (x − 1, y − 1). */
  tilted: Mat;
}

/**
 * The integral image: one row and column larger than `src`, it holds at (x, y) the sum of the pixels
 * above and to the left. Four of its values give any rectangle's sum. It takes any type.
 */
export function integral(src: InputArray, options: IntegralOptions = {}): Mat {
  const fn = 'integral';
  const image = readImage(fn, src, options);
  const name = options.sum ? 'sum' : 'dst';
  const sum = table(fn, image, sumType(fn, image, options), options[name], name);
  integralKernel.run([image, sum, false], options);
  return sum;
}

/** The {@link integral} of the squares of the values. */
export function sqrIntegral(src: InputArray, options: SqrIntegralOptions = {}): Mat {
  const fn = 'sqrIntegral';
  const image = readImage(fn, src, options);
  const sqsum = table(fn, image, squaresType(fn, image, options), options.dst, 'dst');
  integralKernel.run([image, sqsum, true], options);
  return sqsum;
}

/** The {@link integral} of the values, and that of their squares. */
export function integral2(src: InputArray, options: Integral2Options = {}): Integrals {
  const fn = 'integral2';
  return upright(fn, readImage(fn, src, options), options);
}

/** What {@link integral2} gives, and the integral for rectangles that are turned by 45°. */
export function integral3(src: InputArray, options: Integral3Options = {}): TiltedIntegrals {
  const fn = 'integral3';
  const image = readImage(fn, src, options);
  const tilted = table(fn, image, sumType(fn, image, options), options.tilted, 'tilted');
  const { sum, sqsum } = upright(fn, image, options);
  requireApart(fn, 'tilted', tilted, 'sum', sum);
  requireApart(fn, 'tilted', tilted, 'sqsum', sqsum);
  tiltedIntegralKernel.run([image, tilted], options);
  return { sum, sqsum, tilted };
}

function upright(fn: string, image: Mat, options: Integral2Options): Integrals {
  const sum = table(fn, image, sumType(fn, image, options), options.sum, 'sum');
  const sqsum = table(fn, image, squaresType(fn, image, options), options.sqsum, 'sqsum');
  requireApart(fn, 'sqsum', sqsum, 'sum', sum);
  integralKernel.run([image, sum, false], options);
  integralKernel.run([image, sqsum, true], options);
  return { sum, sqsum };
}

function readImage(fn: string, src: unknown, options: unknown): Mat {
  checkOptions(fn, options);
  return inputImage(fn, 'src', src);
}

function sumType(fn: string, image: Mat, { sdepth }: IntegralOptions): number {
  return readSumType(fn, 'sdepth', sdepth, image, image.depth === CV_8U ? CV_32S : CV_64F);
}

function squaresType(fn: string, image: Mat, { sqdepth }: SqrIntegralOptions): number {
  return readSumType(fn, 'sqdepth', sqdepth, image, CV_64F);
}

function table(
  fn: string,
  image: Mat,
  type: number,
  given: Mat | null | undefined,
  name: string,
): Mat {
  return output(fn, image, [image.rows + 1, image.cols + 1], type, given, { name });
}

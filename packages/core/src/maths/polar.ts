import { checkOptions } from '../errors/arguments.js';
import { type InputArray, inputMat } from '../mat/input.js';
import { inputLike } from '../mat/input-like.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, output, requireApart } from '../mat/output.js';
import type { StreamOptions } from '../stream/stream.js';
import { inputFloats } from './floats.js';
import { cartToPolarKernel, phaseKernel, polarToCartKernel } from './kernels.js';

/** The options of an operation that takes or gives angles. */
export interface AngleOptions extends StreamOptions {
  /** Whether angles are in degrees. Default: false, radians. */
  angleInDegrees?: boolean;
}

/** The options of {@link phase}. */
export interface PhaseOptions extends AngleOptions, OutputOptions {
  /** OpenCV's name for `dst`. */
  angle?: Mat | null;
}

/** Vectors as lengths and angles. */
export interface Polar {
  magnitude: Mat;
  angle: Mat;
}

/** Vectors as coordinates. */
export interface Cartesian {
  x: Mat;
  y: Mat;
}

/**
 * The angle of each vector (x, y), from 0 to a full turn; 0 for the origin. The arrays have one shape
 * and type, CV_32F or CV_64F.
 */
export function phase(x: InputArray, y: InputArray, options: PhaseOptions = {}): Mat {
  const fn = 'phase';
  const xs = inputFloats(fn, 'x', x);
  const ys = inputLike(fn, 'y', y, 'x', xs);
  checkOptions(fn, options);
  const angle = output(fn, xs, xs.shape, xs.type, options.angle ?? options.dst);
  phaseKernel.run([xs, ys, angle, Boolean(options.angleInDegrees)], options);
  return angle;
}

/** Two results like `source`, which `options` may supply under these names. */
function outputPair<Name extends string>(
  fn: string,
  source: Mat,
  names: readonly [Name, Name],
  options: Partial<Record<Name, Mat>>,
): Mat[] {
  checkOptions(fn, options);
  const pair = names.map((name) =>
    output(fn, source, source.shape, source.type, options[name], { name }),
  );
  requireApart(fn, names[1], pair[1], names[0], pair[0]);
  return pair;
}

/**
 * The {@link magnitude} and the {@link phase} of each vector (x, y), in one pass. The options
 * `magnitude` and `angle` receive the results.
 */
export function cartToPolar(
  x: InputArray,
  y: InputArray,
  options: AngleOptions & Partial<Polar> = {},
): Polar {
  const fn = 'cartToPolar';
  const xs = inputFloats(fn, 'x', x);
  const ys = inputLike(fn, 'y', y, 'x', xs);
  const [magnitude, angle] = outputPair(fn, xs, ['magnitude', 'angle'], options);
  cartToPolarKernel.run([xs, ys, magnitude, angle, Boolean(options.angleInDegrees)], options);
  return { magnitude, angle };
}

/**
 * The coordinates of vectors with these lengths (1, if `magnitude` is null or empty) and angles. The
 * arrays have one shape and type, CV_32F or CV_64F. The options `x` and `y` receive the results.
 */
export function polarToCart(
  magnitude: InputArray | null,
  angle: InputArray,
  options: AngleOptions & Partial<Cartesian> = {},
): Cartesian {
  const fn = 'polarToCart';
  const angles = inputFloats(fn, 'angle', angle);
  const given = magnitude === null ? null : inputMat(fn, 'magnitude', magnitude);
  const lengths =
    given && !given.empty() ? inputLike(fn, 'magnitude', given, 'angle', angles) : null;
  const [x, y] = outputPair(fn, angles, ['x', 'y'], options);
  polarToCartKernel.run([lengths, angles, x, y, Boolean(options.angleInDegrees)], options);
  return { x, y };
}

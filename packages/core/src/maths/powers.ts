import { checkNumber } from '../errors/arguments.js';
import { type InputArray, inputMat } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, outputLike } from '../mat/output.js';
import { exponentialKernel, logarithmKernel, powerKernel } from './kernels.js';

/** e to the power of each value. It takes any type; integers are rounded and saturated. */
export function exp(src: InputArray, options: OutputOptions = {}): Mat {
  const mat = inputMat('exp', 'src', src);
  const dst = outputLike('exp', mat, options);
  exponentialKernel.run([mat, dst], options);
  return dst;
}

/**
 * The natural logarithm of the absolute value of each value; -Infinity for 0. It takes any type;
 * integers are rounded and saturated.
 */
export function log(src: InputArray, options: OutputOptions = {}): Mat {
  const mat = inputMat('log', 'src', src);
  const dst = outputLike('log', mat, options);
  logarithmKernel.run([mat, dst], options);
  return dst;
}

function raise(fn: string, src: unknown, power: unknown, options: OutputOptions): Mat {
  const mat = inputMat(fn, 'src', src);
  const exponent = checkNumber(fn, 'power', power);
  const dst = outputLike(fn, mat, options);
  powerKernel.run([mat, dst, exponent], options);
  return dst;
}

/**
 * Raises each value to `power`. A negative value gives NaN unless `power` is whole. It takes any
 * type; integers are rounded and saturated.
 */
export function pow(src: InputArray, power: number, options: OutputOptions = {}): Mat {
  return raise('pow', src, power, options);
}

/** The square root of each value; NaN for a negative one. It takes any type; integers are rounded. */
export function sqrt(src: InputArray, options: OutputOptions = {}): Mat {
  return raise('sqrt', src, 0.5, options);
}

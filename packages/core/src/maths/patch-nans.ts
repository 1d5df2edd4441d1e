import { argumentError, checkOptions } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import { Mat } from '../mat/mat.js';
import type { StreamOptions } from '../stream/stream.js';
import { inputFloats } from './floats.js';
import { patchNaNsKernel } from './kernels.js';

/** The options of {@link patchNaNs}. */
export interface PatchNaNsOptions extends StreamOptions {
  /** What NaN becomes. Default: 0. */
  val?: number;
}

/** Replaces each NaN of a CV_32F or CV_64F array, in place, and returns the array. */
export function patchNaNs<T extends Mat | Float32Array | Float64Array>(
  a: T,
  options: PatchNaNsOptions = {},
): T {
  const fn = 'patchNaNs';
  if (!(a instanceof Mat || ArrayBuffer.isView(a))) {
    throw argumentError(fn, 'a', 'a Mat or a typed array', describe(a));
  }
  const mat = inputFloats(fn, 'a', a);
  checkOptions(fn, options);
  const { val = 0 } = options;
  if (typeof val !== 'number') throw argumentError(fn, 'val', 'a number', describe(val));
  patchNaNsKernel.run([mat, mat, val], options);
  return a;
}

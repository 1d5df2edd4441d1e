import { checkBits, checkOptions } from '../errors/arguments.js';
import { type InputArray, inputImage } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { output, requireApart } from '../mat/output.js';
import type { StreamOptions } from '../stream/stream.js';
import { SVD_FULL_UV, SVD_MODIFY_A, SVD_NO_UV, type SVDFlags } from './flags.js';
import { singularValuesKernel } from './kernels.js';
import { REAL } from './operands.js';

const FLAGS = { SVD_MODIFY_A, SVD_NO_UV, SVD_FULL_UV };

/** The options of {@link SVDecomp}. */
export interface SVDecompOptions extends StreamOptions {
  /** Receives the singular values. */
  w?: Mat | null;
  /** Receives the left singular vectors. */
  u?: Mat | null;
  /** Receives the right singular vectors. */
  vt?: Mat | null;
  /** `SVD_NO_UV` or `SVD_FULL_UV`. By default there is a vector on each side for each value. */
  flags?: SVDFlags;
}

/** The factors of `u × diag(w) × vt`. */
export interface SingularFactors {
  /** The singular values: a column, from the greatest down. */
  w: Mat;
  /** The left singular vectors, as columns. */
  u: Mat;
  /** The right singular vectors, as rows. The largest component of each is positive. */
  vt: Mat;
}

/**
 * The singular value decomposition of a CV_32F or CV_64F matrix of any shape. If it holds NaN or an
 * infinity, the factors are all NaN.
 */
export function SVDecomp(src: InputArray, options: SVDecompOptions = {}): SingularFactors {
  return decompose('SVDecomp', src, options);
}

export function decompose(fn: string, src: unknown, options: SVDecompOptions): SingularFactors {
  const a = inputImage(fn, 'src', src, REAL);
  checkOptions(fn, options);
  const flags = checkBits(fn, 'flags', options.flags ?? 0, FLAGS);
  const count = Math.min(a.rows, a.cols);
  const factor = (name: 'u' | 'vt', side: number, thin: number[]) => {
    if (flags & SVD_NO_UV) return output(fn, a, [0, 0], a.type);
    return output(fn, a, flags & SVD_FULL_UV ? [side, side] : thin, a.type, options[name], {
      name,
    });
  };
  const w = output(fn, a, [count, 1], a.type, options.w, { name: 'w' });
  const u = factor('u', a.rows, [a.rows, count]);
  const vt = factor('vt', a.cols, [count, a.cols]);
  requireApart(fn, 'vt', vt, 'u', u);
  singularValuesKernel.run([a, w, u, vt], options);
  return { w, u, vt };
}

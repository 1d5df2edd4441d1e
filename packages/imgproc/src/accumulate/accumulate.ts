import { CV_8U, CV_16U, CV_32F, CV_64F, type InputArray, type MaskOptions, Mat } from '@cv/core';
import {
  argumentError,
  checkNumber,
  checkOptions,
  describe,
  inputMask,
  inputMat,
  requireSameShape,
  requireSameType,
  requireType,
} from '@cv/core/internal';
import { accumulateImageKernel } from './kernels.js';

/** What is added: `src` times `other` or else `weight`, after the sum is multiplied by `decay`. */
interface Term {
  src: Mat;
  other?: Mat;
  weight?: number;
  decay?: number;
}

function inputSource(fn: string, name: string, value: unknown): Mat {
  const src = inputMat(fn, name, value);
  requireType(fn, name, src, { depths: [CV_8U, CV_16U, CV_32F, CV_64F] });
  return src;
}

function addTerm<T extends Mat>(fn: string, term: Term, dst: T, options: MaskOptions): T {
  const { src, other = null, weight = 1, decay = 1 } = term;
  if (!(dst instanceof Mat)) throw argumentError(fn, 'dst', 'a Mat', describe(dst));
  requireType(fn, 'dst', inputMat(fn, 'dst', dst), {
    depths: src.depth === CV_64F ? [CV_64F] : [CV_32F, CV_64F],
    channels: [src.channels],
  });
  requireSameShape(fn, 'dst', dst, 'the source', src);
  checkOptions(fn, options);
  const mask = inputMask(fn, options.mask, src);
  accumulateImageKernel.run([src, other, mask, dst, weight, decay], options);
  return dst;
}

/**
 * Adds `src` to `dst` in place, and returns `dst`. `src` is CV_8U, CV_16U, CV_32F or CV_64F. `dst`
 * has its shape and channels, in CV_32F or CV_64F (only the latter for a CV_64F source).
 */
export function accumulate<T extends Mat>(src: InputArray, dst: T, options: MaskOptions = {}): T {
  const fn = 'accumulate';
  return addTerm(fn, { src: inputSource(fn, 'src', src) }, dst, options);
}

/** Adds the square of each value of `src` to `dst`, with the types of {@link accumulate}. */
export function accumulateSquare<T extends Mat>(
  src: InputArray,
  dst: T,
  options: MaskOptions = {},
): T {
  const fn = 'accumulateSquare';
  const image = inputSource(fn, 'src', src);
  return addTerm(fn, { src: image, other: image }, dst, options);
}

/** Adds the product of two images of one type to `dst`, with the types of {@link accumulate}. */
export function accumulateProduct<T extends Mat>(
  src1: InputArray,
  src2: InputArray,
  dst: T,
  options: MaskOptions = {},
): T {
  const fn = 'accumulateProduct';
  const src = inputSource(fn, 'src1', src1);
  const other = inputMat(fn, 'src2', src2);
  requireSameShape(fn, 'src2', other, 'src1', src);
  requireSameType(fn, 'src2', other, 'src1', src);
  return addTerm(fn, { src, other }, dst, options);
}

/**
 * Updates a running average in place, `dst = (1 − alpha) × dst + alpha × src`, and returns it. The
 * types are those of {@link accumulate}.
 */
export function accumulateWeighted<T extends Mat>(
  src: InputArray,
  dst: T,
  alpha: number,
  options: MaskOptions = {},
): T {
  const fn = 'accumulateWeighted';
  const weight = checkNumber(fn, 'alpha', alpha);
  return addTerm(fn, { src: inputSource(fn, 'src', src), weight, decay: 1 - weight }, dst, options);
}

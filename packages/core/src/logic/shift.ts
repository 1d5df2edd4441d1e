import { checkInteger } from '../errors/arguments.js';
import { readScalar } from '../geometry/read.js';
import type { ScalarLike } from '../geometry/types.js';
import { type AcceptedTypes, type InputArray, inputMat, requireType } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, outputLike } from '../mat/output.js';
import { CV_8S, CV_8U, CV_16S, CV_16U, CV_32S } from '../mat/type-names.js';
import { shiftBitsKernel } from './kernels.js';

const INTEGERS: AcceptedTypes = { depths: [CV_8U, CV_8S, CV_16U, CV_16S, CV_32S] };

function shift(fn: string, src: unknown, val: unknown, left: boolean, options: OutputOptions): Mat {
  const mat = inputMat(fn, 'src', src, CV_32S);
  requireType(fn, 'src', mat, INTEGERS);
  const bits = readScalar(fn, 'val', val, mat.channels);
  for (const count of bits) checkInteger(fn, 'val', count, 0, 8 * mat.elemSize1() - 1);
  const dst = outputLike(fn, mat, options);
  shiftBitsKernel.run([mat, bits, dst, left], options);
  return dst;
}

/** Shifts integers left by `val` bits, which may differ by channel. Bits that leave are lost. */
export function lshift(src: InputArray, val: ScalarLike, options: OutputOptions = {}): Mat {
  return shift('lshift', src, val, true, options);
}

/** Shifts integers right by `val` bits, which may differ by channel. Signed ones keep their sign. */
export function rshift(src: InputArray, val: ScalarLike, options: OutputOptions = {}): Mat {
  return shift('rshift', src, val, false, options);
}

import { argumentError, checkFlag, checkOptions, checkPositive } from '../errors/arguments.js';
import { isOptions } from '../errors/is-options.js';
import {
  NORM_HAMMING,
  NORM_HAMMING2,
  NORM_INF,
  NORM_L1,
  NORM_L2,
  NORM_L2SQR,
  NORM_RELATIVE,
  type NormType,
} from '../flags/norms.js';
import { type InputArray, inputMat, requireType } from '../mat/input.js';
import { inputLike } from '../mat/input-like.js';
import type { Mat } from '../mat/mat.js';
import { CV_8U } from '../mat/type-names.js';
import { type SparseElement, SparseMat } from '../sparse/sparse-mat.js';
import { storedElements } from '../sparse/statistics.js';
import { normKernel } from './kernels.js';
import { readSelection, type SelectionOptions } from './selection.js';

const NORMS = { NORM_INF, NORM_L1, NORM_L2, NORM_L2SQR, NORM_HAMMING, NORM_HAMMING2 };

/** The options of {@link norm}. */
export interface NormOptions extends SelectionOptions {
  /** Default: `NORM_L2`. With two arrays, `NORM_RELATIVE` may be added. */
  normType?: NormType;
}

/** The norm of `a`, or of `a − b`, once the arguments have been checked. */
export function measure(a: Mat, b: Mat | null, mask: Mat | null, type: NormType): number {
  if (type === NORM_L2) return Math.sqrt(normKernel.run([a, b, mask, NORM_L2SQR]));
  return normKernel.run([a, b, mask, type]);
}

/** The norm of an array of any type, over all its channels. The Hamming norms take CV_8U. */
export function norm(src1: InputArray, options?: NormOptions): number;
/** The norm of `src1 − src2`, which does not saturate. The arrays have one shape and type. */
export function norm(src1: InputArray, src2?: InputArray | null, options?: NormOptions): number;
/** The norm of a sparse matrix. */
export function norm(
  src: SparseMat<SparseElement>,
  options?: Pick<NormOptions, 'normType'>,
): number;
export function norm(
  src1: InputArray | SparseMat<SparseElement>,
  second?: InputArray | NormOptions | null,
  third: NormOptions = {},
): number {
  const fn = 'norm';
  if (src1 instanceof SparseMat) {
    const options = (second ?? third) as NormOptions;
    const [values, mask] = storedElements(fn, src1, options);
    return norm(values, { mask, normType: options.normType });
  }
  const a = inputMat(fn, 'src1', src1);
  const [src2, options] = isOptions<NormOptions>(second) ? [null, second] : [second ?? null, third];
  const b = src2 === null ? null : inputLike(fn, 'src2', src2, 'src1', a);
  const mask = readSelection(fn, options, a);
  const flags = options.normType ?? NORM_L2;
  const isRelative = flags > NORM_RELATIVE && flags < 2 * NORM_RELATIVE;
  const type = checkFlag(fn, 'normType', isRelative ? flags - NORM_RELATIVE : flags, NORMS);
  if (type >= NORM_HAMMING) requireType(fn, 'src1, for a Hamming norm,', a, { depths: [CV_8U] });
  if (!isRelative) return measure(a, b, mask, type);
  if (!b) throw argumentError(fn, 'src2', 'given for NORM_RELATIVE', 'nothing');
  return measure(a, b, mask, type) / (measure(b, null, mask, type) + Number.EPSILON);
}

/** The options of {@link PSNR}. */
export interface PSNROptions {
  /** The largest value that a pixel can have. Default: 255. */
  R?: number;
}

/**
 * The peak signal-to-noise ratio of two arrays of one shape and type, in decibels. As in OpenCV,
 * equal arrays give a large finite number: about 361 for the default `R`.
 */
export function PSNR(src1: InputArray, src2: InputArray, options: PSNROptions = {}): number {
  const fn = 'PSNR';
  const a = inputMat(fn, 'src1', src1);
  const b = inputLike(fn, 'src2', src2, 'src1', a);
  if (a.empty()) throw argumentError(fn, 'src1', 'non-empty', String(a), 'BAD_SIZE');
  checkOptions(fn, options);
  const peak = checkPositive(fn, 'R', options.R ?? 255);
  const error = Math.sqrt(measure(a, b, null, NORM_L2SQR) / (a.total() * a.channels));
  return 20 * Math.log10(peak / (error + Number.EPSILON));
}

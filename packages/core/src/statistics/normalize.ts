import type { ArithmeticOptions } from '../arithmetic/combine.js';
import { maskedOutput } from '../arithmetic/operands.js';
import { checkFlag, checkNumber } from '../errors/arguments.js';
import { NORM_INF, NORM_L1, NORM_L2, NORM_MINMAX, type NormType } from '../flags/norms.js';
import { type InputArray, inputMat } from '../mat/input.js';
import { convertScaledKernel, copyMaskedKernel } from '../mat/kernels.js';
import type { Mat } from '../mat/mat.js';
import { output } from '../mat/output.js';
import { makeType, readDepth } from '../mat/types.js';
import { type SparseElement, SparseMat } from '../sparse/sparse-mat.js';
import { storedElements } from '../sparse/statistics.js';
import { minMaxKernel } from './kernels.js';
import { measure } from './norm.js';
import { readSelection } from './selection.js';

const NORMS = { NORM_INF, NORM_L1, NORM_L2, NORM_MINMAX };

/** The options of {@link normalize}. */
export interface NormalizeOptions extends ArithmeticOptions {
  /** The norm to reach or, for `NORM_MINMAX`, one end of the range. Default: 1. */
  alpha?: number;
  /** For `NORM_MINMAX`, the other end of the range. Default: 0. */
  beta?: number;
  /** `NORM_L2` (the default), `NORM_L1`, `NORM_INF` or `NORM_MINMAX`. */
  normType?: NormType;
}

/** The options of {@link normalize} for a sparse matrix, which `NORM_MINMAX` would make dense. */
export interface SparseNormalizeOptions<T extends SparseElement = number>
  extends Pick<NormalizeOptions, 'alpha' | 'normType' | 'dtype'> {
  /** Is replaced by the result. It may be the source. */
  dst?: SparseMat<T> | null;
}

const ratio = (wanted: number, actual: number): number =>
  actual > Number.EPSILON ? wanted / actual : 0;

/** The scale and the shift that take `src` to where `options` wants it. */
function mapping(
  fn: string,
  src: Mat,
  mask: Mat | null,
  options: Omit<NormalizeOptions, 'dst'>,
): number[] {
  const alpha = checkNumber(fn, 'alpha', options.alpha ?? 1);
  const beta = checkNumber(fn, 'beta', options.beta ?? 0);
  const type = checkFlag(fn, 'normType', options.normType ?? NORM_L2, NORMS);
  if (type !== NORM_MINMAX) return [ratio(alpha, measure(src, null, mask, type)), 0];
  const [least = 0, greatest = 0] = minMaxKernel.run([src, mask]);
  const scale = ratio(Math.abs(alpha - beta), greatest - least);
  return [scale, Math.min(alpha, beta) - least * scale];
}

/**
 * Scales an array of any type so that its norm is `alpha` or, with `NORM_MINMAX`, so that its values
 * run from the lesser of `alpha` and `beta` to the greater. All channels are measured together. With
 * a `mask`, only the elements that it selects are measured and written. With a `stream`, the
 * measuring is still done at once.
 */
export function normalize(src: InputArray, options?: NormalizeOptions): Mat;
/** Scales the stored elements of a sparse matrix so that its norm is `alpha`. */
export function normalize<T extends SparseElement>(
  src: SparseMat<T>,
  options?: SparseNormalizeOptions<T>,
): SparseMat<T>;
export function normalize(
  src: InputArray | SparseMat<SparseElement>,
  options: NormalizeOptions | SparseNormalizeOptions<SparseElement> = {},
): Mat | SparseMat<SparseElement> {
  if (src instanceof SparseMat)
    return normalizeSparse(src, options as SparseNormalizeOptions<SparseElement>);
  return normalizeDense(src, options as NormalizeOptions);
}

function normalizeSparse(
  src: SparseMat<SparseElement>,
  options: SparseNormalizeOptions<SparseElement>,
): SparseMat<SparseElement> {
  const fn = 'normalize';
  const [values, mask] = storedElements(fn, src, options);
  checkFlag(fn, 'normType, for a SparseMat,', options.normType ?? NORM_L2, {
    NORM_INF,
    NORM_L1,
    NORM_L2,
  });
  const [alpha] = mapping(fn, values, mask, options);
  return src.convertTo(readDepth(fn, 'dtype', options.dtype, src.depth), {
    alpha,
    dst: options.dst,
  });
}

function normalizeDense(src: InputArray, options: NormalizeOptions): Mat {
  const fn = 'normalize';
  const mat = inputMat(fn, 'src', src);
  const mask = readSelection(fn, options, mat);
  const type = makeType(readDepth(fn, 'dtype', options.dtype, mat.depth), mat.channels);
  const [scale, shift] = mapping(fn, mat, mask, options);
  const dst = maskedOutput(fn, mat, type, mask, options);
  const scaled = mask ? output(fn, mat, mat.shape, type) : dst;
  convertScaledKernel.run([mat, scaled, scale, shift], options);
  if (mask) copyMaskedKernel.run([scaled, mask, dst], options);
  return dst;
}

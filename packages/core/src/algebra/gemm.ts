import { argumentError, checkBits, checkNumber, checkOptions } from '../errors/arguments.js';
import { type InputArray, inputMat, requireType } from '../mat/input.js';
import { sameShape } from '../mat/layout.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, output } from '../mat/output.js';
import { requirePlane } from '../mat/views.js';
import { GEMM_1_T, GEMM_2_T, GEMM_3_T, type GemmFlags } from './flags.js';
import { gemmKernel } from './kernels.js';
import { inputOfSameType, REAL_OR_COMPLEX } from './operands.js';

const FLAGS = { GEMM_1_T, GEMM_2_T, GEMM_3_T };

/** The options of {@link gemm}. */
export interface GemmOptions extends OutputOptions {
  /** Multiplies the product. Default: 1. */
  alpha?: number;
  /** A matrix to add to the product. */
  src3?: InputArray | null;
  /** Multiplies `src3`, which is not read if this is 0. Default: 1. */
  beta?: number;
  /** The operands to transpose. Default: none. */
  flags?: GemmFlags;
}

const shapeOf = (mat: Mat, transposed: number) => (transposed ? [mat.cols, mat.rows] : mat.shape);
const describeOperand = (mat: Mat, transposed: number) =>
  `${mat}${transposed ? ', transposed' : ''}`;

/**
 * The matrix product `alpha × src1 × src2 + beta × src3`. The matrices share one type: CV_32F or
 * CV_64F, with one channel or, for complex values, two.
 */
export function gemm(src1: InputArray, src2: InputArray, options: GemmOptions = {}): Mat {
  const fn = 'gemm';
  const a = inputMat(fn, 'src1', src1);
  requirePlane(fn, 'src1', a);
  requireType(fn, 'src1', a, REAL_OR_COMPLEX);
  const b = inputOfSameType(fn, 'src2', src2, 'src1', a);
  checkOptions(fn, options);
  const alpha = checkNumber(fn, 'alpha', options.alpha ?? 1);
  const beta = checkNumber(fn, 'beta', options.beta ?? 1);
  const flags = checkBits(fn, 'flags', options.flags ?? 0, FLAGS);

  const left = shapeOf(a, flags & GEMM_1_T);
  const right = shapeOf(b, flags & GEMM_2_T);
  if (right[0] !== left[1]) {
    const accepted = `${left[1]} high, to follow ${describeOperand(a, flags & GEMM_1_T)}`;
    throw argumentError(fn, 'src2', accepted, describeOperand(b, flags & GEMM_2_T), 'BAD_SIZE');
  }
  const shape = [left[0], right[1]];
  const c = beta === 0 ? null : inputAddend(fn, options.src3, a);
  if (c && !sameShape(shapeOf(c, flags & GEMM_3_T), shape)) {
    const accepted = `${shape.join('×')}, like the product`;
    throw argumentError(fn, 'src3', accepted, describeOperand(c, flags & GEMM_3_T), 'BAD_SIZE');
  }
  const dst = output(fn, a, shape, a.type, options.dst);
  gemmKernel.run([a, b, alpha, c, beta, dst, flags], options);
  return dst;
}

function inputAddend(fn: string, value: unknown, like: Mat): Mat | null {
  if (value === undefined || value === null) return null;
  const mat = inputMat(fn, 'src3', value, like.type);
  return mat.empty() ? null : inputOfSameType(fn, 'src3', mat, 'src1', like);
}

import { checkFlag, checkInteger, checkOptions } from '../errors/arguments.js';
import { type InputArray, inputImage } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { allocate, output } from '../mat/output.js';
import {
  DECOMP_CHOLESKY,
  DECOMP_EIG,
  DECOMP_LU,
  DECOMP_NORMAL,
  DECOMP_QR,
  DECOMP_SVD,
  type DecompType,
  GEMM_1_T,
} from './flags.js';
import { gemm } from './gemm.js';
import { gramMatrixKernel } from './kernels.js';
import { requireShapeFor, solveBy } from './methods.js';
import { inputSides, REAL } from './operands.js';

const METHODS = { DECOMP_LU, DECOMP_SVD, DECOMP_EIG, DECOMP_CHOLESKY, DECOMP_QR };

/** The options of {@link solve} and {@link invert}. */
export interface SolveOptions {
  /** Receives the result. It may be an input. */
  dst?: Mat | null;
  /** The method. Default: `DECOMP_LU`. */
  flags?: DecompType;
}

/** What {@link solve} returns. */
export interface Solved {
  /** False, with zeros in `dst`, if the matrix is not finite or is singular for the method. */
  success: boolean;
  dst: Mat;
}

/**
 * Solves `src1 × dst = src2`, where each column of `src2` is one right-hand side. With more equations
 * than unknowns, `DECOMP_QR`, `DECOMP_SVD` and `DECOMP_NORMAL` give the least-squares solution. The
 * matrices are both CV_32F or both CV_64F.
 */
export function solve(src1: InputArray, src2: InputArray, options: SolveOptions = {}): Solved {
  const fn = 'solve';
  let a = inputImage(fn, 'src1', src1, REAL);
  let b = inputSides(fn, 'src2', src2, 'src1', a);
  checkOptions(fn, options);
  const flags = checkInteger(fn, 'flags', options.flags ?? DECOMP_LU);
  const method = checkFlag(fn, 'flags', flags & ~DECOMP_NORMAL, METHODS);
  if (!(flags & DECOMP_NORMAL)) requireShapeFor(fn, 'src1', a, method);
  const dst = output(fn, a, [a.cols, b.cols], a.type, options.dst);
  // A square system has the solution of its normal equations, which only lose accuracy.
  const takesAnySquare = method !== DECOMP_CHOLESKY && method !== DECOMP_EIG;
  if (flags & DECOMP_NORMAL && !(a.rows === a.cols && takesAnySquare)) {
    const normal = allocate(fn, [a.cols, a.cols], a.type);
    gramMatrixKernel.run([a, normal, true, 1]);
    [a, b] = [normal, gemm(a, b, { flags: GEMM_1_T })];
  }
  return { success: solveBy(method, a, b, dst) !== null, dst };
}

/** The factorisations behind `solve` and `invert`. */
import { argumentError } from '../errors/arguments.js';
import { valuesOf } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { eigen } from './eigen.js';
import {
  DECOMP_CHOLESKY,
  DECOMP_EIG,
  DECOMP_LU,
  DECOMP_QR,
  DECOMP_SVD,
  type DecompType,
} from './flags.js';
import {
  backSubstituteKernel,
  solveByCholeskyKernel,
  solveByLuKernel,
  solveByQrKernel,
} from './kernels.js';
import { rankCutoff } from './sv-back-subst.js';
import { SVDecomp } from './sv-decomp.js';

/** Throws unless `method` can factorise a matrix of this shape. */
export function requireShapeFor(fn: string, name: string, a: Mat, method: DecompType): void {
  if (a.rows === a.cols || method === DECOMP_SVD || (method === DECOMP_QR && a.rows > a.cols))
    return;
  const shape = method === DECOMP_QR ? 'at least as high as it is wide' : 'square';
  throw argumentError(fn, name, `${shape} (DECOMP_SVD takes any shape)`, String(a), 'BAD_SIZE');
}

/**
 * Writes the solution of `a × x = b` or, for a null `b`, the inverse. Returns 1 or, for the methods
 * that take singular matrices, the inverse of the condition number; on failure, null, with zeros.
 */
export function solveBy(method: DecompType, a: Mat, b: Mat | null, x: Mat): number | null {
  if (method === DECOMP_LU) return solveByLuKernel.run([a, b, x]) || null;
  if (method === DECOMP_CHOLESKY) return solveByCholeskyKernel.run([a, b, x]) || null;
  if (method === DECOMP_QR && b) return solveByQrKernel.run([a, b, x]) || null;

  const factors = method === DECOMP_EIG ? symmetricFactors(a) : SVDecomp(a);
  const magnitudes = factors ? valuesOf(factors.w).map(Math.abs) : [];
  if (!factors || !Number.isFinite(magnitudes[0])) {
    x.setTo(0);
    return null;
  }
  const cutoff = rankCutoff(a.depth, a.rows, a.cols);
  backSubstituteKernel.run([factors.w, factors.u, factors.vt, b, x, cutoff]);
  const ratio = Math.min(...magnitudes) / Math.max(...magnitudes);
  return ratio > cutoff ? ratio : 0;
}

function symmetricFactors(a: Mat): { w: Mat; u: null; vt: Mat } | null {
  const { success, eigenvalues, eigenvectors } = eigen(a);
  return success ? { w: eigenvalues, u: null, vt: eigenvectors } : null;
}

import type { Flag } from '../flags/flag.js';

/** Which operands of `gemm` are transposed; they combine with `|`. */
export type GemmFlags = Flag<'GemmFlags'>;
/** `src1`. */
export const GEMM_1_T: GemmFlags = 1;
/** `src2`. */
export const GEMM_2_T: GemmFlags = 2;
/** `src3`. */
export const GEMM_3_T: GemmFlags = 4;

/** How `solve` and `invert` factorise a matrix. */
export type DecompType = Flag<'DecompType'>;
/** Gaussian elimination with partial pivoting, for a square matrix. */
export const DECOMP_LU: DecompType = 0;
/** Singular values, for any matrix: the least-squares solution of least norm. */
export const DECOMP_SVD: DecompType = 1;
/** Eigenvalues: the same, for a symmetric matrix. */
export const DECOMP_EIG: DecompType = 2;
/** For a symmetric, positive definite matrix. */
export const DECOMP_CHOLESKY: DecompType = 3;
/** Least squares, for a matrix with independent columns. */
export const DECOMP_QR: DecompType = 4;
/** Added to another method: solves `aᵀ·a·x = aᵀ·b`, which is quicker and less accurate. */
export const DECOMP_NORMAL: DecompType = 16;

/** What a singular value decomposition gives; they combine with `|`. */
export type SVDFlags = Flag<'SVDFlags'>;
/** Accepted for OpenCV's sake. The input is never changed. */
export const SVD_MODIFY_A: SVDFlags = 1;
/** Only the singular values; `u` and `vt` are empty. */
export const SVD_NO_UV: SVDFlags = 2;
/** Square `u` and `vt`. */
export const SVD_FULL_UV: SVDFlags = 4;

/** How `calcCovarMatrix` reads its samples and what it gives; they combine with `|`. */
export type CovarFlags = Flag<'CovarFlags'>;
/** The products of the centred samples with each other: a row and a column for each sample. */
export const COVAR_SCRAMBLED: CovarFlags = 0;
/** The usual matrix: a row and a column for each variable. */
export const COVAR_NORMAL: CovarFlags = 1;
/** Centres the samples on the given `mean`. */
export const COVAR_USE_AVG: CovarFlags = 2;
/** Divides by the number of samples. */
export const COVAR_SCALE: CovarFlags = 4;
/** Each row is a sample. */
export const COVAR_ROWS: CovarFlags = 8;
/** Each column is a sample. */
export const COVAR_COLS: CovarFlags = 16;

/** How `PCA` reads its samples. */
export type PCAFlags = Flag<'PCAFlags'>;
/** Each row is a sample. */
export const PCA_DATA_AS_ROW: PCAFlags = 0;
/** Each column is a sample. */
export const PCA_DATA_AS_COL: PCAFlags = 1;
/** Accepted for OpenCV's sake. A `mean` that is given is always used. */
export const PCA_USE_AVG: PCAFlags = 2;

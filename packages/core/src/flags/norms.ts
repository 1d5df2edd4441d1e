import type { Flag } from './flag.js';

/** A way to measure a vector, or the distance between two. */
export type NormType = Flag<'NormType'>;

/** The largest absolute value. */
export const NORM_INF: NormType = 1;
/** The sum of absolute values. */
export const NORM_L1: NormType = 2;
/** The square root of the sum of squares. */
export const NORM_L2: NormType = 4;
/** The sum of squares. */
export const NORM_L2SQR: NormType = 5;
/** The number of set bits. */
export const NORM_HAMMING: NormType = 6;
/** The number of non-zero pairs of bits. */
export const NORM_HAMMING2: NormType = 7;
/** The bits of a norm type that name the norm. */
export const NORM_TYPE_MASK: NormType = 7;
/** Added to a norm: divides the norm of the difference by that of the second array. */
export const NORM_RELATIVE: NormType = 8;
/** For `normalize`: maps the range of values, in place of scaling a norm. */
export const NORM_MINMAX: NormType = 32;

import type { Flag } from '../flags/flag.js';

/** What `dft` and `dct` compute; they combine with `|`. */
export type DftFlags = Flag<'DftFlags'>;
/** The inverse transform. */
export const DFT_INVERSE: DftFlags = 1;
/** Divides the result by the number of elements in one transform. */
export const DFT_SCALE: DftFlags = 2;
/** Transforms each row on its own. */
export const DFT_ROWS: DftFlags = 4;
/** The forward transform of real values gives the whole complex spectrum, not the packed one. */
export const DFT_COMPLEX_OUTPUT: DftFlags = 16;
/** The inverse transform of a complex spectrum, taken to be that of real values, gives those. */
export const DFT_REAL_OUTPUT: DftFlags = 32;
/** Insists that the input has two channels. */
export const DFT_COMPLEX_INPUT: DftFlags = 64;
/** The inverse cosine transform. */
export const DCT_INVERSE: DftFlags = 1;
/** The cosine transform of each row on its own. */
export const DCT_ROWS: DftFlags = 4;

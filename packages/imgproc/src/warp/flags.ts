import type { Flag } from '@cv/core';

/** Added to an interpolation method with `|`, in the `flags` of a warp. */
export type WarpFlag = Flag<'WarpFlag'>;

/** Changes nothing: `borderMode` says what becomes of pixels from outside the source. */
export const WARP_FILL_OUTLIERS: WarpFlag = 8;
/** The matrix takes the output to the source, and so is not inverted. */
export const WARP_INVERSE_MAP: WarpFlag = 16;

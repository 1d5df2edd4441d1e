import type { Flag } from '@cv/core';

/** How a value between pixels is found. */
export type Interpolation = Flag<'Interpolation'>;

/** The nearest pixel. `resize` rounds down, which shifts the image by up to half a pixel. */
export const INTER_NEAREST: Interpolation = 0;
/** Bilinear, over 2×2 pixels. */
export const INTER_LINEAR: Interpolation = 1;
/** Bicubic, over 4×4 pixels. */
export const INTER_CUBIC: Interpolation = 2;
/** The mean of the area that a pixel covers: the best for shrinking. Warps take it as linear. */
export const INTER_AREA: Interpolation = 3;
/** Lanczos, over 8×8 pixels. */
export const INTER_LANCZOS4: Interpolation = 4;
/** For `resize`: bilinear in fixed point, with the same result as OpenCV's on every machine. */
export const INTER_LINEAR_EXACT: Interpolation = 5;
/** For `resize`: the pixel under the centre of each output pixel. */
export const INTER_NEAREST_EXACT: Interpolation = 6;

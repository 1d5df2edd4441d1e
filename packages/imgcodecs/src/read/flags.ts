import type { Flag } from '@cv/core';

/** What `imread` and `imdecode` make of a file. The flags combine with `|`. */
export type ImreadFlags = Flag<'ImreadFlags'>;

/** The file's own depth and channels, alpha included, and no EXIF orientation. */
export const IMREAD_UNCHANGED: ImreadFlags = -1;
/** One channel, with the values that `cvtColor` gives. */
export const IMREAD_GRAYSCALE: ImreadFlags = 0;
/** Three channels, in BGR order. */
export const IMREAD_COLOR: ImreadFlags = 1;
/** The same as {@link IMREAD_COLOR}. */
export const IMREAD_COLOR_BGR: ImreadFlags = 1;
/** Keeps 16-bit and float values, which are otherwise reduced to 8 bits. */
export const IMREAD_ANYDEPTH: ImreadFlags = 2;
/** One channel for a grey file, and BGR for any other. */
export const IMREAD_ANYCOLOR: ImreadFlags = 4;
/** Grey, at half the width and height. */
export const IMREAD_REDUCED_GRAYSCALE_2: ImreadFlags = 16;
/** BGR, at half the width and height. */
export const IMREAD_REDUCED_COLOR_2: ImreadFlags = 17;
/** Grey, at a quarter of the width and height. */
export const IMREAD_REDUCED_GRAYSCALE_4: ImreadFlags = 32;
/** BGR, at a quarter of the width and height. */
export const IMREAD_REDUCED_COLOR_4: ImreadFlags = 33;
/** Grey, at an eighth of the width and height. */
export const IMREAD_REDUCED_GRAYSCALE_8: ImreadFlags = 64;
/** BGR, at an eighth of the width and height. */
export const IMREAD_REDUCED_COLOR_8: ImreadFlags = 65;
/** Leaves the pixels as they are stored, whatever the EXIF orientation says. */
export const IMREAD_IGNORE_ORIENTATION: ImreadFlags = 128;
/** Three channels, in RGB order. */
export const IMREAD_COLOR_RGB: ImreadFlags = 256;

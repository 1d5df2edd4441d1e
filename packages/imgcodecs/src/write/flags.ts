import type { Flag } from '@cv/core';

/** The name of a setting in the `params` of `imwrite` and `imencode`. Its value follows it. */
export type ImwriteFlag = Flag<'ImwriteFlag'>;

/** From 0 to 100. Default: 95. */
export const IMWRITE_JPEG_QUALITY: ImwriteFlag = 1;
/** 1 for a progressive JPEG. Default: 0. */
export const IMWRITE_JPEG_PROGRESSIVE: ImwriteFlag = 2;
/** 1 to fit the Huffman tables to the image, for a slightly smaller file. Default: 0. */
export const IMWRITE_JPEG_OPTIMIZE: ImwriteFlag = 3;
/** One of the `IMWRITE_JPEG_SAMPLING_FACTOR_*` values. Default: 4:2:0. */
export const IMWRITE_JPEG_SAMPLING_FACTOR: ImwriteFlag = 7;
/** From 0 (fastest) to 9 (smallest). Default: 1. */
export const IMWRITE_PNG_COMPRESSION: ImwriteFlag = 16;
/** 0 for a PBM, PGM or PPM file in text. Default: 1. */
export const IMWRITE_PXM_BINARY: ImwriteFlag = 32;
/** From 1 to 100, or above that for lossless, which is the default. */
export const IMWRITE_WEBP_QUALITY: ImwriteFlag = 64;
/** One of the `IMWRITE_TIFF_COMPRESSION_*` values. Default: LZW. */
export const IMWRITE_TIFF_COMPRESSION: ImwriteFlag = 259;

/** Colour at half the width and height. */
export const IMWRITE_JPEG_SAMPLING_FACTOR_420 = 0x221111;
/** Colour at full size. */
export const IMWRITE_JPEG_SAMPLING_FACTOR_444 = 0x111111;

/** No compression. */
export const IMWRITE_TIFF_COMPRESSION_NONE = 1;
/** Lempel–Ziv–Welch. */
export const IMWRITE_TIFF_COMPRESSION_LZW = 5;
/** Deflate, as in PNG. */
export const IMWRITE_TIFF_COMPRESSION_ADOBE_DEFLATE = 8;
/** Run lengths. */
export const IMWRITE_TIFF_COMPRESSION_PACKBITS = 32773;

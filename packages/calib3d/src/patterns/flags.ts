import type { Flag } from '@cv/core';

/** The flags of `findChessboardCorners`; they combine with `|`. */
export type ChessboardFlags = Flag<'ChessboardFlags'>;
/** Judge dark and light by their surroundings. This is always done. */
export const CALIB_CB_ADAPTIVE_THRESH: ChessboardFlags = 1;
/** Stretch the contrast of a dim image first. */
export const CALIB_CB_NORMALIZE_IMAGE: ChessboardFlags = 2;
/** Check the shape of each square. This is always done. */
export const CALIB_CB_FILTER_QUADS: ChessboardFlags = 4;
/** Give up sooner, without the last searches for squares under about 8 pixels or overexposed. */
export const CALIB_CB_FAST_CHECK: ChessboardFlags = 8;
/** Take the image as it is: it cancels {@link CALIB_CB_NORMALIZE_IMAGE}. */
export const CALIB_CB_PLAIN: ChessboardFlags = 256;

/** The flags of `findCirclesGrid`; they combine with `|`. */
export type CirclesGridFlags = Flag<'CirclesGridFlags'>;
/** The circles stand in rows and columns. */
export const CALIB_CB_SYMMETRIC_GRID: CirclesGridFlags = 1;
/** Every second row is shifted right by half a step, and rows are half a step apart. */
export const CALIB_CB_ASYMMETRIC_GRID: CirclesGridFlags = 2;
/** Cope with strong perspective. This is always done. */
export const CALIB_CB_CLUSTERING: CirclesGridFlags = 4;

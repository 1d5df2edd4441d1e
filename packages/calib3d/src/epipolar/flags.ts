import type { Flag } from '@cv/core';

/** How a fundamental matrix is fitted. */
export type FundamentalMethod = Flag<'FundamentalMethod', 1 | 2 | 4 | 8>;
/** Every matrix, of one or three, that fits exactly seven pairs. */
export const FM_7POINT: FundamentalMethod = 1;
/** Hartley's normalised linear fit to eight or more pairs, all of which must be right. */
export const FM_8POINT: FundamentalMethod = 2;
/** Least median of squares: it needs no threshold, and more than half of the pairs to be right. */
export const FM_LMEDS: FundamentalMethod = 4;
/** Locally optimised RANSAC: it needs a threshold, and copes with mostly wrong pairs. */
export const FM_RANSAC: FundamentalMethod = 8;

import type { Flag } from '@cv/core';

/** How a model is fitted. 0 is plain least squares over all the data. */
export type RobustMethod = Flag<'RobustMethod', 0 | 4 | 8>;
/** Least median of squares: it needs no threshold, and more than half of the data to be right. */
export const LMEDS: RobustMethod = 4;
/** Locally optimised RANSAC: it needs a threshold, and copes with mostly wrong data. */
export const RANSAC: RobustMethod = 8;

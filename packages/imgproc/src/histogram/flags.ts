import type { Flag } from '@cv/core';

/** How `compareHist` measures two histograms, with bins p and q. */
export type HistogramComparison = Flag<'HistogramComparison'>;

/** Pearson's correlation: 1 for the same shape. */
export const HISTCMP_CORREL: HistogramComparison = 0;
/** Σ (p − q)² / p: 0 for equal ones. */
export const HISTCMP_CHISQR: HistogramComparison = 1;
/** Σ min(p, q): the larger, the more alike. */
export const HISTCMP_INTERSECT: HistogramComparison = 2;
/** The Hellinger distance: from 0 for the same shape to 1 for no overlap. */
export const HISTCMP_BHATTACHARYYA: HistogramComparison = 3;
/** The same as {@link HISTCMP_BHATTACHARYYA}. */
export const HISTCMP_HELLINGER: HistogramComparison = 3;
/** 2 Σ (p − q)² / (p + q), which is symmetric. */
export const HISTCMP_CHISQR_ALT: HistogramComparison = 4;
/** The Kullback–Leibler divergence, Σ p log(p / q). */
export const HISTCMP_KL_DIV: HistogramComparison = 5;

import type { Flag } from '@cv/core';

/** How `matchTemplate` scores a template T against a window I of the image. */
export type TemplateMatchMode = Flag<'TemplateMatchMode'>;

/** Σ (T − I)². The best match has the lowest score. */
export const TM_SQDIFF: TemplateMatchMode = 0;
/** {@link TM_SQDIFF} over √(ΣT² ΣI²), and at most 1. */
export const TM_SQDIFF_NORMED: TemplateMatchMode = 1;
/** Σ T I. The best match has the highest score, as for all that follow. */
export const TM_CCORR: TemplateMatchMode = 2;
/** {@link TM_CCORR} over √(ΣT² ΣI²). */
export const TM_CCORR_NORMED: TemplateMatchMode = 3;
/** Σ T I, after each has had its mean taken away. */
export const TM_CCOEFF: TemplateMatchMode = 4;
/** The correlation of T and I, from -1 to 1, which brightness and contrast do not change. */
export const TM_CCOEFF_NORMED: TemplateMatchMode = 5;

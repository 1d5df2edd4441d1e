import type { Flag } from '@cv/core';

/** Hints for `detectMultiScale`, which combine with `|`. As in OpenCV 4, none has any effect. */
export type CascadeFlags = Flag<'CascadeFlags'>;
/** Accepted, and without effect. */
export const CASCADE_DO_CANNY_PRUNING: CascadeFlags = 1;
/** Accepted, and without effect: it is always the image that is scaled. */
export const CASCADE_SCALE_IMAGE: CascadeFlags = 2;
/** Accepted, and without effect. */
export const CASCADE_FIND_BIGGEST_OBJECT: CascadeFlags = 4;
/** Accepted, and without effect. */
export const CASCADE_DO_ROUGH_SEARCH: CascadeFlags = 8;

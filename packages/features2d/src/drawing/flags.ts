import type { Flag } from '@cv/core';

/** How keypoints and matches are drawn; they combine with `|`. */
export type DrawMatchesFlags = Flag<'DrawMatchesFlags'>;
/** On a copy of the images, with a small circle at every keypoint. */
export const DRAW_MATCHES_FLAGS_DEFAULT: DrawMatchesFlags = 0;
/** Over what the output matrix already holds, in place of a copy of the images. */
export const DRAW_MATCHES_FLAGS_DRAW_OVER_OUTIMG: DrawMatchesFlags = 1;
/** Without the keypoints that have no match. */
export const DRAW_MATCHES_FLAGS_NOT_DRAW_SINGLE_POINTS: DrawMatchesFlags = 2;
/** With circles of each keypoint's size, and a line in its direction. */
export const DRAW_MATCHES_FLAGS_DRAW_RICH_KEYPOINTS: DrawMatchesFlags = 4;

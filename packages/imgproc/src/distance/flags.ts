import type { Flag } from '@cv/core';

/** A distance between pixels, for `distanceTransform`, or a loss on residuals, for `fitLine`. */
export type DistanceType = Flag<'DistanceType', 1 | 2 | 3 | 4 | 5 | 6 | 7>;
/** |dx| + |dy|; as a loss, r. */
export const DIST_L1: DistanceType = 1;
/** The Euclidean distance; as a loss, r²/2, which is least squares. */
export const DIST_L2: DistanceType = 2;
/** The larger of |dx| and |dy|. */
export const DIST_C: DistanceType = 3;
/** The loss 2(√(1 + r²/2) − 1). */
export const DIST_L12: DistanceType = 4;
/** The loss c²(r/c − log(1 + r/c)), by default with c = 1.3998. */
export const DIST_FAIR: DistanceType = 5;
/** The loss c²/2 × (1 − exp(−(r/c)²)), by default with c = 2.9846. */
export const DIST_WELSCH: DistanceType = 6;
/** The loss r²/2 below c and c(r − c/2) above, by default with c = 1.345. */
export const DIST_HUBER: DistanceType = 7;

/** How closely `distanceTransform` follows `DIST_L2`. The other distances are always exact. */
export type DistanceMask = Flag<'DistanceMask', 0 | 3 | 5>;
/** Straight and diagonal moves, within 5%. */
export const DIST_MASK_3: DistanceMask = 3;
/** A knight's moves too, within 2%. */
export const DIST_MASK_5: DistanceMask = 5;
/** Exact. */
export const DIST_MASK_PRECISE: DistanceMask = 0;

/** What `distanceTransformWithLabels` gives a label to. */
export type DistanceLabelType = Flag<'DistanceLabelType', 0 | 1>;
/** Each connected group of zero pixels. */
export const DIST_LABEL_CCOMP: DistanceLabelType = 0;
/** Each zero pixel, in reading order. */
export const DIST_LABEL_PIXEL: DistanceLabelType = 1;

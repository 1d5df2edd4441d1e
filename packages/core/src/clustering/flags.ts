import type { Flag } from '../flags/flag.js';

/** Where each attempt of `kmeans` starts. */
export type KmeansFlags = Flag<'KmeansFlags'>;
/** From random centres around the bounding box of the samples. */
export const KMEANS_RANDOM_CENTERS: KmeansFlags = 0;
/** From samples that lie far apart (k-means++). */
export const KMEANS_PP_CENTERS: KmeansFlags = 2;
/** Added to either: the first attempt starts from `bestLabels`. */
export const KMEANS_USE_INITIAL_LABELS: KmeansFlags = 1;

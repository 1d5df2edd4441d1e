import type { Flag } from '@cv/core';

/** How {@link solvePnP} finds a pose. */
export type PnPMethod = Flag<'PnPMethod', 0 | 1 | 2 | 5 | 6 | 7 | 8>;
/** The least error in pixels, by Levenberg–Marquardt from the best of the closed forms. */
export const SOLVEPNP_ITERATIVE: PnPMethod = 0;
/** Lepetit, Moreno-Noguer and Fua's closed form, for four or more points. */
export const SOLVEPNP_EPNP: PnPMethod = 1;
/** For exactly four points: the exact pose of the first three that best fits the fourth. */
export const SOLVEPNP_P3P: PnPMethod = 2;
/** The same as `SOLVEPNP_P3P`, whose solutions it shares. */
export const SOLVEPNP_AP3P: PnPMethod = 5;
/** Collins and Bartoli's closed form, for four or more points on a plane. */
export const SOLVEPNP_IPPE: PnPMethod = 6;
/** `SOLVEPNP_IPPE` for exactly four points, such as a marker's corners in any order. */
export const SOLVEPNP_IPPE_SQUARE: PnPMethod = 7;
/** The same as `SOLVEPNP_ITERATIVE`, which here needs no start either. */
export const SOLVEPNP_SQPNP: PnPMethod = 8;

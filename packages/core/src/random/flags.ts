import type { Flag } from '../flags/flag.js';

/** The distribution that `RNG.fill` draws from. */
export type Distribution = Flag<'Distribution', 0 | 1>;
/** Uniform, from `a` up to `b`. */
export const RNG_UNIFORM: Distribution = 0;
/** Normal, with the mean `a` and the standard deviation `b`. */
export const RNG_NORMAL: Distribution = 1;

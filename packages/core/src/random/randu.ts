import type { Mat } from '../mat/mat.js';
import { type ChannelValues, fillUniform, type RandomFillOptions } from './fill.js';
import { theRNG } from './rng.js';

/**
 * Fills a matrix of any type with uniform values from `low` up to, and not including, `high`, drawn
 * from {@link theRNG}, and returns it. A float can round to `high`.
 */
export function randu<T extends Mat>(
  dst: T,
  low: ChannelValues,
  high: ChannelValues,
  options: RandomFillOptions = {},
): T {
  fillUniform('randu', theRNG().words, { dst, low, high }, options);
  return dst;
}

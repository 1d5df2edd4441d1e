import type { Mat } from '../mat/mat.js';
import type { StreamOptions } from '../stream/stream.js';
import { type ChannelValues, fillNormal } from './fill.js';
import { theRNG } from './rng.js';

/**
 * Fills a matrix of any type with normal values drawn from {@link theRNG}, saturating, and returns
 * it. `stddev` may also be a square matrix `S` that mixes the channels, whose covariance is then
 * `S × Sᵀ`.
 */
export function randn<T extends Mat>(
  dst: T,
  mean: ChannelValues,
  stddev: ChannelValues,
  options: StreamOptions = {},
): T {
  fillNormal('randn', theRNG().words, { dst, mean, stddev }, options);
  return dst;
}

import { argumentError, checkNumber, checkOptions } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import type { Mat } from '../mat/mat.js';
import { inputTarget } from '../mat/target.js';
import type { StreamOptions } from '../stream/stream.js';
import { shuffleElementsKernel } from './kernels.js';
import { RNG, theRNG } from './rng.js';

/** The options of {@link randShuffle}. */
export interface RandShuffleOptions extends StreamOptions {
  /** The number of exchanges for each element, up to 100. Default: 1. */
  iterFactor?: number;
  /** The generator. Default: {@link theRNG}. */
  rng?: RNG | null;
}

/** Shuffles the elements of a matrix of any type in place, each with its channels, and returns it. */
export function randShuffle<T extends Mat>(dst: T, options: RandShuffleOptions = {}): T {
  const fn = 'randShuffle';
  inputTarget(fn, 'dst', dst);
  checkOptions(fn, options);
  const swaps = dst.total() * checkNumber(fn, 'iterFactor', options.iterFactor ?? 1, 0, 100);
  const rng = options.rng ?? theRNG();
  if (!(rng instanceof RNG)) throw argumentError(fn, 'rng', 'an RNG', describe(rng));
  shuffleElementsKernel.run([dst, rng.words, swaps], options);
  return dst;
}

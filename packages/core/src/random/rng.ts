import { checkFlag, checkNumber } from '../errors/arguments.js';
import { Mat } from '../mat/mat.js';
import { hostElements } from '../mat/storage.js';
import { CV_32S } from '../mat/type-names.js';
import { type ChannelValues, fillNormal, fillUniform, type RandomFillOptions } from './fill.js';
import { type Distribution, RNG_NORMAL, RNG_UNIFORM } from './flags.js';
import { drawNormalKernel } from './kernels.js';
import { readSeed } from './seed.js';
import { UniformSource } from './uniform-source.js';

const MULTIPLIER = 4164903690;

/**
 * OpenCV's generator of random numbers, Marsaglia's multiply-with-carry. A seed gives the sequence
 * that it gives there. It is not fit for cryptography.
 */
export class RNG extends UniformSource {
  /** @internal The low and high halves of the state, which kernels step too. */
  readonly words = new Mat([1, 2], CV_32S);

  /** `seed` is any integer, of which 64 bits count. Default: 0. */
  constructor(seed: number | bigint = 0) {
    super();
    this.words.data.set(readSeed('RNG', 'seed', seed));
  }

  /** All that the generator remembers. Setting it, or passing it as a seed, resumes from there. */
  get state(): bigint {
    const [low, high] = this.words.data;
    return (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
  }

  /** Resumes from a state that was read earlier. */
  set state(state: number | bigint) {
    this.words.data.set(readSeed('RNG', 'state', state));
  }

  next(): number {
    const words = hostElements(this.words.storage);
    const value = words[0] >>> 0;
    const carry = words[1] >>> 0;
    const low = (Math.imul(value, MULTIPLIER) + carry) >>> 0;
    // The sum is off by a few thousand at most as a double, which rounding to 2³² removes.
    words[1] = Math.round((value * MULTIPLIER + carry - low) / 2 ** 32);
    words[0] = low;
    return low;
  }

  /** @hidden */
  protected nextFraction(): number {
    return (this.next() * 2 ** 32 + this.next()) * 2 ** -64;
  }

  /** A normal value with mean 0 and the standard deviation `sigma`. */
  gaussian(sigma = 1): number {
    return checkNumber('RNG.gaussian', 'sigma', sigma) * drawNormalKernel.run([this.words]);
  }

  /** Fills `mat` as {@link randu} or {@link randn} does, and returns it. */
  fill<T extends Mat>(
    mat: T,
    distType: Distribution,
    a: ChannelValues,
    b: ChannelValues,
    options: RandomFillOptions = {},
  ): T {
    const fn = 'RNG.fill';
    const isNormal =
      checkFlag(fn, 'distType', distType, { RNG_UNIFORM, RNG_NORMAL }) === RNG_NORMAL;
    (isNormal ? fillNormal : fillUniform)(fn, this.words, { mat, a, b }, options);
    return mat;
  }
}

let shared: RNG | undefined;

/** The generator behind {@link randu}, {@link randn} and {@link randShuffle}; each thread has its own. */
export function theRNG(): RNG {
  shared ??= new RNG();
  return shared;
}

/** Restarts {@link theRNG} from `seed`. */
export function setRNGSeed(seed: number | bigint): void {
  theRNG().words.data.set(readSeed('setRNGSeed', 'seed', seed));
}

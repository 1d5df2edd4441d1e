import { checkInteger, MIN_INT } from '../errors/arguments.js';
import { UniformSource } from './uniform-source.js';

const WORDS = 624;
const LAG = 397;
const DEFAULT_SEED = 5489;

/**
 * The Mersenne Twister of Matsumoto and Nishimura (1998). A seed gives the sequence that it gives in
 * OpenCV and in C++'s `std::mt19937`. It is not fit for cryptography.
 */
export class RNG_MT19937 extends UniformSource {
  readonly #words = new Int32Array(WORDS);
  #position = 0;

  /** `seed` is a 32-bit integer. Default: 5489. */
  constructor(seed = DEFAULT_SEED) {
    super();
    this.seed(seed);
  }

  /** Restarts from `seed`. */
  seed(seed: number): void {
    const words = this.#words;
    words[0] = checkInteger('RNG_MT19937', 'seed', seed, MIN_INT, 2 ** 32 - 1);
    for (let i = 1; i < WORDS; i++) {
      words[i] = Math.imul(1812433253, words[i - 1] ^ (words[i - 1] >>> 30)) + i;
    }
    this.#position = 0;
  }

  next(): number {
    const words = this.#words;
    const here = this.#position;
    this.#position = (here + 1) % WORDS;
    const joined = (words[here] & 0x80000000) | (words[this.#position] & 0x7fffffff);
    words[here] = words[(here + LAG) % WORDS] ^ (joined >>> 1) ^ (-(joined & 1) & 0x9908b0df);

    let bits = words[here];
    bits ^= bits >>> 11;
    bits ^= (bits << 7) & 0x9d2c5680;
    bits ^= (bits << 15) & 0xefc60000;
    return (bits ^ (bits >>> 18)) >>> 0;
  }

  /** @hidden */
  protected nextFraction(): number {
    return ((this.next() >>> 5) * 2 ** 26 + (this.next() >>> 6)) * 2 ** -53;
  }
}

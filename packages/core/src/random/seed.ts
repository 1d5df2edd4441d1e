import { argumentError } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';

/** The state that OpenCV's generator starts in, and takes for the seed 0. */
const DEFAULT_STATE = 0xffffffffn;
/** The generator multiplies its state modulo this, so it would never leave a multiple of it. */
const MODULUS = (4164903690n << 32n) - 1n;

/** The state of an `RNG` for a seed, as its low and its high 32 bits. */
export function readSeed(fn: string, name: string, seed: unknown): [low: number, high: number] {
  if (typeof seed !== 'bigint' && !Number.isSafeInteger(seed)) {
    throw argumentError(fn, name, 'an integer or a bigint', describe(seed));
  }
  const bits = BigInt.asUintN(64, BigInt(seed as number | bigint));
  const state = bits % MODULUS === 0n ? DEFAULT_STATE : bits;
  return [Number(state & 0xffffffffn), Number(state >> 32n)];
}

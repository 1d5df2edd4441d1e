import { Mat } from '@cv/core';
import { INTEGER_RANGES } from '@cv/core/internal';

/** What is done to a declared array before sampling, which brings its pages into memory. */
export type WarmupMode = 'read' | 'write' | 'rng' | 'none';

/** Reads every value. The default for inputs. */
export const WARMUP_READ: WarmupMode = 'read';
/** Sets every value to zero. The default for outputs. */
export const WARMUP_WRITE: WarmupMode = 'write';
/** Fills with noise, the same on every run: an integer depth's whole range, or -1 to 1. */
export const WARMUP_RNG: WarmupMode = 'rng';
/** Leaves the array untouched. */
export const WARMUP_NONE: WarmupMode = 'none';

export const WARMUP_MODES = { WARMUP_READ, WARMUP_WRITE, WARMUP_RNG, WARMUP_NONE };

/**
 * Recorded baselines depend on these values, so they must never change. The generator is a Weyl
 * sequence through the finalizer of MurmurHash3.
 */
export function fillWithNoise(mat: Mat, seed: number): void {
  const range = INTEGER_RANGES[mat.depth];
  const [low, high] = range ? [range[0], range[1] + 1] : [-1, 1];
  const step = (high - low) / 2 ** 32;
  const packed = mat.isContinuous() ? mat : Mat.zeros(mat.shape, mat.type);
  const { data } = packed;
  let state = Math.imul(seed + 1, 0x632be5ab);
  for (let i = 0; i < data.length; i++) {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    const offset = ((bits ^ (bits >>> 16)) >>> 0) * step;
    data[i] = low + (range ? Math.floor(offset) : offset);
  }
  if (packed !== mat) packed.copyTo(mat);
}

export function warmUp(mat: Mat, mode: WarmupMode, seed: number): void {
  if (mat.empty()) return;
  if (mode === WARMUP_READ) mat.clone();
  else if (mode === WARMUP_WRITE) mat.setTo(0);
  else if (mode === WARMUP_RNG) fillWithNoise(mat, seed);
}

import type { InputArray } from '@cv/core';
import {
  argumentError,
  checkInteger,
  checkPositive,
  describe,
  either,
  inputMat,
} from '@cv/core/internal';
import {
  WARMUP_MODES,
  WARMUP_READ,
  WARMUP_RNG,
  WARMUP_WRITE,
  type WarmupMode,
  warmUp,
} from './warm-up.js';

type ArraysAndMode = InputArray[] | [...arrays: InputArray[], mode: WarmupMode];

/** What a test says about itself before it samples. The calls chain. */
export interface Declarations {
  /** Inputs: they count towards the throughput, and are warmed up (by default, read). */
  in(...arraysAndMode: ArraysAndMode): this;
  /** Outputs: they count towards the throughput, and are warmed up (by default, zeroed). */
  out(...arraysAndMode: ArraysAndMode): this;
  /** Takes this many samples, time permitting, instead of stopping once the median is stable. */
  iterations(count: number): this;
  /** The soft time limit in seconds, 3 by default. A call that has begun is never interrupted. */
  time(seconds: number): this;
}

export class Declared implements Declarations {
  bytesIn = 0;
  bytesOut = 0;
  count: number | undefined;
  seconds: number | undefined;
  #filled = 0;

  in(...arraysAndMode: ArraysAndMode): this {
    this.bytesIn += this.#warmUp('declare.in', arraysAndMode, WARMUP_READ);
    return this;
  }

  out(...arraysAndMode: ArraysAndMode): this {
    this.bytesOut += this.#warmUp('declare.out', arraysAndMode, WARMUP_WRITE);
    return this;
  }

  iterations(count: number): this {
    this.count = checkInteger('declare.iterations', 'count', count, 1);
    return this;
  }

  time(seconds: number): this {
    this.seconds = checkPositive('declare.time', 'seconds', seconds);
    return this;
  }

  /** Gives the bytes in the arrays. */
  #warmUp(fn: string, args: ArraysAndMode, fallback: WarmupMode): number {
    const last = args.at(-1);
    const [arrays, mode] = typeof last === 'string' ? [args.slice(0, -1), last] : [args, fallback];
    if (!Object.values(WARMUP_MODES).includes(mode)) {
      throw argumentError(fn, 'mode', either(Object.keys(WARMUP_MODES)), describe(mode));
    }
    let bytes = 0;
    for (const [index, array] of (arrays as InputArray[]).entries()) {
      const name = `array ${index + 1}`;
      if (mode === WARMUP_RNG && Array.isArray(array)) {
        throw argumentError(fn, name, 'a Mat or typed array for WARMUP_RNG', describe(array));
      }
      const mat = inputMat(fn, name, array);
      warmUp(mat, mode, mode === WARMUP_RNG ? this.#filled++ : 0);
      bytes += mat.total() * mat.elemSize();
    }
    return bytes;
  }
}

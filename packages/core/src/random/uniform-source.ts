import { argumentError, checkInteger, checkNumber } from '../errors/arguments.js';

/** The uniform draws that both generators offer, each as OpenCV's overload for that type makes it. */
export abstract class UniformSource {
  /** The next integer from 0 to 2³² − 1. */
  abstract next(): number;

  /** @hidden A double from 0 to 1. */
  protected abstract nextFraction(): number;

  /** A real number from `a` up to `b`, even if both are whole; see {@link uniformInt}. */
  uniform(a = 0, b = 1): number {
    const width = checkNumber('uniform', 'b', b) - checkNumber('uniform', 'a', a);
    return this.nextFraction() * width + a;
  }

  /** An integer from `a` up to, and not including, `b`; or `a`, if they are equal. */
  uniformInt(a: number, b: number): number {
    const choices = checkInteger('uniformInt', 'b', b) - checkInteger('uniformInt', 'a', a);
    if (choices < 0) throw argumentError('uniformInt', 'b', `at least a (${a})`, String(b));
    return choices === 0 ? a : (this.next() % choices) + a;
  }

  /** A single-precision number from `a` up to `b`. */
  uniformFloat(a = 0, b = 1): number {
    const { fround } = Math;
    const low = fround(checkNumber('uniformFloat', 'a', a));
    const width = fround(fround(checkNumber('uniformFloat', 'b', b)) - low);
    return fround(fround(fround(this.next()) * 2 ** -32 * width) + low);
  }
}

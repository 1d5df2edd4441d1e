import { argumentError } from '../errors/arguments.js';
import { inputImage } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { CV_32F, CV_64F } from '../mat/type-names.js';

const LONGEST_SIDE = 2 ** 27;

/** Reads the input of a transform, which has floats in one of these numbers of channels. */
export function inputSignal(
  fn: string,
  name: string,
  value: unknown,
  channels: readonly number[],
): Mat {
  const signal = inputImage(fn, name, value, { depths: [CV_32F, CV_64F], channels });
  if (signal.rows <= LONGEST_SIDE && signal.cols <= LONGEST_SIDE) return signal;
  throw argumentError(
    fn,
    name,
    `at most ${LONGEST_SIDE} on a side`,
    String(signal),
    'LIMIT_EXCEEDED',
  );
}

/** Filling a matrix from a generator's state. */
import { argumentError, checkNumber, checkOptions } from '../errors/arguments.js';
import { readScalar } from '../geometry/read.js';
import { type InputArray, inputMat, valuesOf } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { INTEGER_RANGES } from '../mat/saturate.js';
import { inputTarget } from '../mat/target.js';
import type { StreamOptions } from '../stream/stream.js';
import { fillNormalKernel, fillUniformKernel } from './kernels.js';

/** One number for every channel, or a list or a matrix with one for each. */
export type ChannelValues = number | InputArray;

/** The options of a function that fills a matrix with random values. */
export interface RandomFillOptions extends StreamOptions {
  /**
   * Narrows a uniform range to that of an integer depth before drawing. Default: false, with which
   * values are drawn from all of it and then saturate.
   */
  saturateRange?: boolean;
}

/** The matrix and the two parameters of its distribution, in this order, under the caller's names. */
type Arguments = Readonly<Record<string, unknown>>;

/** The most channels that a matrix of deviations can mix. */
const MAX_MIXED_CHANNELS = 32;

function readValues(
  fn: string,
  name: string,
  value: unknown,
  channels: number,
  allowsSquare = false,
): number[] {
  let values: unknown = value;
  if (typeof value !== 'number') {
    const mat = inputMat(fn, name, value);
    const isSquare =
      allowsSquare && mat.channels === 1 && mat.rows === channels && mat.cols === channels;
    if (mat.total() * mat.channels > (isSquare ? MAX_MIXED_CHANNELS ** 2 : Math.max(channels, 4))) {
      const square = allowsSquare ? `, or a square matrix of up to ${MAX_MIXED_CHANNELS}` : '';
      throw argumentError(
        fn,
        name,
        `a value for each of ${channels} channels${square}`,
        String(mat),
        'BAD_SIZE',
      );
    }
    values = valuesOf(mat);
    if (isSquare) return (values as number[]).map((item) => checkNumber(fn, name, item));
  }
  return readScalar(fn, name, values, channels).map((item) => checkNumber(fn, name, item));
}

function readArguments(
  fn: string,
  args: Arguments,
  allowsSquare: boolean,
): [Mat, number[], number[]] {
  const [target, first, second] = Object.entries(args);
  const mat = inputTarget(fn, ...target);
  return [
    mat,
    readValues(fn, ...first, mat.channels),
    readValues(fn, ...second, mat.channels, allowsSquare),
  ];
}

export function fillUniform(
  fn: string,
  state: Mat,
  args: Arguments,
  options: RandomFillOptions,
): void {
  const [mat, low, high] = readArguments(fn, args, false);
  checkOptions(fn, options);
  if (mat.depth < INTEGER_RANGES.length) {
    const [min, max] =
      INTEGER_RANGES[options.saturateRange ? mat.depth : INTEGER_RANGES.length - 1];
    low.forEach((bound, c) => {
      low[c] = Math.ceil(Math.max(Math.min(bound, high[c]), min));
      high[c] = Math.floor(Math.min(Math.max(bound, high[c]), max + 1));
    });
  }
  fillUniformKernel.run([mat, state, low, high], options);
}

export function fillNormal(fn: string, state: Mat, args: Arguments, options: StreamOptions): void {
  const [mat, mean, deviation] = readArguments(fn, args, true);
  checkOptions(fn, options);
  fillNormalKernel.run([mat, state, mean, deviation], options);
}

import { checkBits, checkInteger, checkOptions } from '../errors/arguments.js';
import type { InputArray } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, outputLike } from '../mat/output.js';
import { makeType } from '../mat/types.js';
import {
  DFT_COMPLEX_INPUT,
  DFT_COMPLEX_OUTPUT,
  DFT_INVERSE,
  DFT_REAL_OUTPUT,
  DFT_ROWS,
  DFT_SCALE,
  type DftFlags,
} from './flags.js';
import { fourierTransformKernel } from './kernels.js';
import { inputSignal } from './signal.js';

const FLAGS = {
  DFT_INVERSE,
  DFT_SCALE,
  DFT_ROWS,
  DFT_COMPLEX_OUTPUT,
  DFT_REAL_OUTPUT,
  DFT_COMPLEX_INPUT,
};

/** The options of {@link dft} and {@link idft}. */
export interface DftOptions extends OutputOptions {
  /** Default: none, for a transform in two dimensions that is not scaled. */
  flags?: DftFlags;
  /**
   * Saves the work for the rows after this many: a forward transform takes them to be zeros, and an
   * inverse one writes zeros there. Default: 0, for all rows.
   */
  nonzeroRows?: number;
}

/**
 * The discrete Fourier transform of a CV_32F or CV_64F matrix of any size, with one channel or, for
 * complex values, two. The spectrum of real values is packed into a real matrix of the same size
 * (OpenCV's CCS), unless `DFT_COMPLEX_OUTPUT` is set.
 */
export function dft(src: InputArray, options: DftOptions = {}): Mat {
  return fourier('dft', src, options, 0);
}

/** {@link dft} with `DFT_INVERSE`. Add `DFT_SCALE` to one of the two for a round trip. */
export function idft(src: InputArray, options: DftOptions = {}): Mat {
  return fourier('idft', src, options, DFT_INVERSE);
}

function fourier(fn: string, src: unknown, options: DftOptions, direction: number): Mat {
  checkOptions(fn, options);
  const flags = checkBits(fn, 'flags', options.flags ?? 0, FLAGS) | direction;
  const signal = inputSignal(fn, 'src', src, flags & DFT_COMPLEX_INPUT ? [2] : [1, 2]);
  const nonzeroRows = checkInteger(fn, 'nonzeroRows', options.nonzeroRows ?? 0, 0);
  let { channels } = signal;
  if (flags & DFT_INVERSE && flags & DFT_REAL_OUTPUT) channels = 1;
  if (!(flags & DFT_INVERSE) && flags & DFT_COMPLEX_OUTPUT) channels = 2;
  const dst = outputLike(fn, signal, options, makeType(signal.depth, channels));
  fourierTransformKernel.run(
    [signal, dst, flags, Math.min(nonzeroRows || Infinity, signal.rows)],
    options,
  );
  return dst;
}

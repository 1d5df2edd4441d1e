import { checkBits } from '../errors/arguments.js';
import type { InputArray } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, outputLike } from '../mat/output.js';
import { DCT_INVERSE, DCT_ROWS, type DftFlags } from './flags.js';
import { cosineTransformKernel } from './kernels.js';
import { inputSignal } from './signal.js';

const FLAGS = { DCT_INVERSE, DCT_ROWS };

/** The options of {@link dct} and {@link idct}. */
export interface DctOptions extends OutputOptions {
  /** `DCT_INVERSE`, `DCT_ROWS` or both. Default: none, for a transform in two dimensions. */
  flags?: DftFlags;
}

/** The orthonormal discrete cosine transform (DCT-II) of a CV_32FC1 or CV_64FC1 matrix of any size. */
export function dct(src: InputArray, options: DctOptions = {}): Mat {
  return cosine('dct', src, options, 0);
}

/** The inverse of {@link dct}. It needs no scaling. */
export function idct(src: InputArray, options: DctOptions = {}): Mat {
  return cosine('idct', src, options, DCT_INVERSE);
}

function cosine(fn: string, src: unknown, options: DctOptions, direction: number): Mat {
  const signal = inputSignal(fn, 'src', src, [1]);
  const dst = outputLike(fn, signal, options);
  const flags = checkBits(fn, 'flags', options.flags ?? 0, FLAGS) | direction;
  cosineTransformKernel.run([signal, dst, flags], options);
  return dst;
}

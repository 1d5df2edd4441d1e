import { argumentError, checkOptions } from '../errors/arguments.js';
import type { Mat } from '../mat/mat.js';
import { inputTarget } from '../mat/target.js';
import type { StreamOptions } from '../stream/stream.js';
import { completeSymmKernel } from './kernels.js';

/** The options of {@link completeSymm}. */
export interface CompleteSymmOptions extends StreamOptions {
  /** Copies the lower triangle onto the upper one. Default: false, the upper onto the lower. */
  lowerToUpper?: boolean;
}

/** Makes a square matrix of any type symmetric, in place, and returns it. */
export function completeSymm<T extends Mat>(m: T, options: CompleteSymmOptions = {}): T {
  const fn = 'completeSymm';
  inputTarget(fn, 'm', m);
  if (m.dims !== 2 || m.rows !== m.cols)
    throw argumentError(fn, 'm', 'square', String(m), 'BAD_SIZE');
  checkOptions(fn, options);
  completeSymmKernel.run([m, Boolean(options.lowerToUpper)], options);
  return m;
}

import { checkOptions } from '../errors/arguments.js';
import { readScalar } from '../geometry/read.js';
import type { ScalarLike } from '../geometry/types.js';
import type { Mat } from '../mat/mat.js';
import { inputTarget } from '../mat/target.js';
import { requirePlane } from '../mat/views.js';
import type { StreamOptions } from '../stream/stream.js';

/** The options of {@link setIdentity}. */
export interface SetIdentityOptions extends StreamOptions {
  /** The value on the diagonal. Default: `[1]`, which is 1 in the first channel only. */
  s?: ScalarLike;
}

/** Writes `s` on the diagonal of a matrix of any shape and type, and 0 elsewhere; returns it. */
export function setIdentity<T extends Mat>(mtx: T, options: SetIdentityOptions = {}): T {
  const fn = 'setIdentity';
  requirePlane(fn, 'mtx', inputTarget(fn, 'mtx', mtx));
  checkOptions(fn, options);
  const value = readScalar(fn, 's', options.s ?? [1], mtx.channels);
  const { stream } = options;
  if (!mtx.empty()) mtx.setTo(0, { stream }).diag().setTo(value, { stream });
  return mtx;
}

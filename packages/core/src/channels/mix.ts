/** Routes channels between lists of matrices. */
import { apartFrom } from '../layout/inputs.js';
import { requireSameShape, requireType } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import type { StreamOptions } from '../stream/stream.js';
import { mixChannelsKernel, pickChannelsKernel } from './kernels.js';

/** What a channel gets, if not another channel. As in native/core/channels/mix.cc. */
export const ZERO = -1;
export const KEPT = -2;

export const countChannels = (mats: readonly Mat[]): number =>
  mats.reduce((count, mat) => count + mat.channels, 0);

/** Requires the shape and depth of `like`. */
export function requireAlike(
  fn: string,
  name: string,
  mat: Mat,
  likeName: string,
  like: Mat,
): void {
  requireSameShape(fn, name, mat, likeName, like);
  requireType(fn, name, mat, { depths: [like.depth] });
}

/** `origins` has an entry for each channel of `targets`, and counts through those of `sources`. */
export function mix(
  sources: readonly Mat[],
  targets: readonly Mat[],
  origins: readonly number[],
  options: StreamOptions,
): void {
  const isOneStep = sources.length === 1 && targets.length === 1;
  const inputs = isOneStep ? sources : sources.map((src) => apartFrom(src, targets, options));
  let written = 0;
  for (const dst of targets) {
    const wanted = origins.slice(written, written + dst.channels);
    written += dst.channels;
    let start = 0;
    for (const src of inputs) {
      const own = wanted.map((origin) => {
        if (origin === ZERO && start === 0) return ZERO;
        return origin >= start && origin < start + src.channels ? origin - start : KEPT;
      });
      if (!own.includes(KEPT)) pickChannelsKernel.run([src, dst, own], options);
      else if (own.some((origin) => origin !== KEPT))
        mixChannelsKernel.run([src, dst, own], options);
      start += src.channels;
    }
  }
}

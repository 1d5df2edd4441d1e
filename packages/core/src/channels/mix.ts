/** Routes channels between lists of matrices. */
import { apartFrom } from '../layout/inputs.js';
import { requireSameShape, requireType } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import type { StreamOptions } from '../stream/stream.js';
import { mixChannelsKernel, pickChannelsKernel } from './kernels.js';

/** What a channel gets, if not another channel. As in native/core/channels/mix.cc. */
export const ZERO = -1;
export const KEPT = -2;

/** The most planes that a kernel takes. */
export const MOST_PLANES = 4;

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
    for (const batch of batches(inputs)) {
      const end = start + countChannels(batch);
      const own = wanted.map((origin) => {
        if (origin === ZERO && start === 0) return ZERO;
        return origin >= start && origin < end ? origin - start : KEPT;
      });
      start = end;
      if (own.every((origin) => origin === KEPT)) continue;
      const [a, b = null, c = null, d = null] = batch;
      if (b || own.includes(KEPT)) mixChannelsKernel.run([a, b, c, d, dst, own], options);
      else pickChannelsKernel.run([a, dst, own], options);
    }
  }
}

/** Groups neighbours of one type, as many as a kernel takes. */
function batches(mats: readonly Mat[]): Mat[][] {
  const groups: Mat[][] = [];
  for (const mat of mats) {
    const last = groups.at(-1);
    if (last && last.length < MOST_PLANES && last[0].type === mat.type) last.push(mat);
    else groups.push([mat]);
  }
  return groups;
}

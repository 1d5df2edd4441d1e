import { checkInteger } from '../errors/arguments.js';
import { inputList } from '../layout/inputs.js';
import type { InputArray } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, outputLike } from '../mat/output.js';
import { CV_CN_MAX, makeType } from '../mat/types.js';
import { mergeKernel } from './kernels.js';
import { countChannels, MOST_PLANES, mix, requireAlike } from './mix.js';
import { mergeMany } from './plane-rows.js';

/** Mixing passes over the result once for every few planes, so more than this are transposed. */
const MOST_MIXED = 12;

/** Joins the channels of arrays of one shape and depth, in order. Each may have several. */
export function merge(mv: readonly InputArray[], options: OutputOptions = {}): Mat {
  const fn = 'merge';
  const parts = inputList(fn, 'mv', mv);
  const [a, b, c = null, d = null] = parts;
  for (let i = 1; i < parts.length; i++) requireAlike(fn, `mv[${i}]`, parts[i], 'mv[0]', a);
  const channels = checkInteger(fn, 'the number of channels', countChannels(parts), 1, CV_CN_MAX);
  const dst = outputLike(fn, a, options, makeType(a.depth, channels));
  if (dst.empty()) return dst;
  const arePlanes = channels === parts.length && channels > 1;
  if (arePlanes && channels <= MOST_PLANES) {
    mergeKernel.run([a, b, c, d, dst], options);
  } else if (arePlanes && channels > MOST_MIXED) {
    mergeMany(fn, parts, dst, options);
  } else {
    const inOrder = Array.from({ length: channels }, (_, channel) => channel);
    mix(parts, [dst], inOrder, options);
  }
  return dst;
}

import { argumentError, checkOptions } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import { type InputArray, inputMat } from '../mat/input.js';
import { copyKernel } from '../mat/kernels.js';
import type { Mat } from '../mat/mat.js';
import { output } from '../mat/output.js';
import type { StreamOptions } from '../stream/stream.js';
import { pickChannelsKernel, splitKernel } from './kernels.js';
import { MOST_PLANES } from './mix.js';
import { splitMany } from './plane-rows.js';

/** The options of {@link split}. */
export interface SplitOptions extends StreamOptions {
  /** Receive the planes: one matrix for each channel, of the right shape and type or empty. */
  mv?: readonly Mat[] | null;
}

/** Picking passes over the source once for each plane, so more than this are transposed. */
const MOST_PICKED = 6;

const PLANE = { name: 'each of mv' };

/** Copies each channel of an array of any type into a matrix of its own. */
export function split(m: InputArray, options: SplitOptions = {}): Mat[] {
  const fn = 'split';
  const src = inputMat(fn, 'm', m);
  checkOptions(fn, options);
  const { mv } = options;
  if (mv && (!Array.isArray(mv) || mv.length !== src.channels)) {
    throw argumentError(fn, 'mv', `a list of ${src.channels} matrices`, describe(mv));
  }
  const planes: Mat[] = [];
  for (let c = 0; c < src.channels; c++) {
    planes.push(output(fn, src, src.shape, src.depth, mv?.[c], PLANE));
  }
  if (src.empty()) return planes;
  const [a, b, c = null, d = null] = planes;
  if (planes.length === 1) copyKernel.run([src, a], options);
  else if (planes.length <= MOST_PLANES) splitKernel.run([src, a, b, c, d], options);
  else if (planes.length > MOST_PICKED) splitMany(fn, src, planes, options);
  else
    for (const [i, plane] of planes.entries()) pickChannelsKernel.run([src, plane, [i]], options);
  return planes;
}

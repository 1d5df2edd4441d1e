import { argumentError, checkInteger, checkOptions, MIN_INT } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import { inputList } from '../layout/inputs.js';
import { type InputArray, inputMat, requireType } from '../mat/input.js';
import { Mat } from '../mat/mat.js';
import { type OutputOptions, outputLike } from '../mat/output.js';
import type { StreamOptions } from '../stream/stream.js';
import { countChannels, KEPT, mix, requireAlike, ZERO } from './mix.js';

function writable(fn: string, name: string, value: unknown): Mat {
  if (value instanceof Mat) return inputMat(fn, name, value);
  throw argumentError(fn, name, 'a Mat', describe(value));
}

/**
 * Copies channels between arrays of one shape and depth, and returns `dst`. `fromTo` lists pairs: a
 * channel of `src` (or a negative number, for zeros), then the channel of `dst` that gets it. Channels
 * are counted through each list. Those of `dst` that no pair names stay as they are.
 */
export function mixChannels<T extends readonly Mat[]>(
  src: readonly InputArray[],
  dst: T,
  fromTo: readonly number[],
  options: StreamOptions = {},
): T {
  const fn = 'mixChannels';
  const sources = inputList(fn, 'src', src);
  const targets = inputList(fn, 'dst', dst).map((_, i) => writable(fn, `dst[${i}]`, dst[i]));
  for (const [i, mat] of sources.entries())
    requireAlike(fn, `src[${i}]`, mat, 'src[0]', sources[0]);
  for (const [i, mat] of targets.entries())
    requireAlike(fn, `dst[${i}]`, mat, 'src[0]', sources[0]);
  if (!Array.isArray(fromTo) || fromTo.length % 2 !== 0) {
    throw argumentError(fn, 'fromTo', 'a flat list of pairs of channels', describe(fromTo));
  }
  checkOptions(fn, options);

  const available = countChannels(sources);
  const origins = new Array<number>(countChannels(targets)).fill(KEPT);
  for (let i = 0; i < fromTo.length; i += 2) {
    const from = checkInteger(fn, `fromTo[${i}]`, fromTo[i], MIN_INT, available - 1);
    const to = checkInteger(fn, `fromTo[${i + 1}]`, fromTo[i + 1], 0, origins.length - 1);
    origins[to] = Math.max(from, ZERO);
  }
  mix(sources, targets, origins, options);
  return dst;
}

/** Copies channel `coi`, counted from 0, of an array of any type. */
export function extractChannel(src: InputArray, coi: number, options: OutputOptions = {}): Mat {
  const fn = 'extractChannel';
  const mat = inputMat(fn, 'src', src);
  checkInteger(fn, 'coi', coi, 0, mat.channels - 1);
  const dst = outputLike(fn, mat, options, mat.depth);
  mix([mat], [dst], [coi], options);
  return dst;
}

/** Copies a one-channel array into channel `coi` of `dst`, of its shape and depth, and returns it. */
export function insertChannel<T extends Mat>(
  src: InputArray,
  dst: T,
  coi: number,
  options: StreamOptions = {},
): T {
  const fn = 'insertChannel';
  const plane = inputMat(fn, 'src', src, writable(fn, 'dst', dst).depth);
  requireType(fn, 'src', plane, { channels: [1] });
  requireAlike(fn, 'src', plane, 'dst', dst);
  checkOptions(fn, options);
  const origins = new Array<number>(dst.channels).fill(KEPT);
  origins[checkInteger(fn, 'coi', coi, 0, dst.channels - 1)] = 0;
  mix([plane], [dst], origins, options);
  return dst;
}

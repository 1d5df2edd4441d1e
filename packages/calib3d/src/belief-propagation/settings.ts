/** What both kinds of belief propagation share: their settings, memory and output. */
import { CV_16S, CV_16SC1, CV_32F, Mat, type OutputOptions } from '@cv/core';
import {
  checkFlag,
  checkInteger,
  checkNumber,
  checkOptions,
  output,
  requireType,
} from '@cv/core/internal';
import {
  bandsWithin,
  DISPARITY_MAP,
  MAX_DISPARITIES,
  type MemoryLimit,
  readMaxBytes,
} from '../disparity/matcher.js';

/**
 * The settings of StereoBeliefPropagation and StereoConstantSpaceBP, whose defaults are given in
 * that order. Both minimise the sum of `dataWeight` × min(|left − right|, `maxDataTerm`) over pixels
 * and min(`discSingleJump` × the step of disparity, `maxDiscTerm`) over neighbours.
 */
export interface BeliefPropagationOptions extends MemoryLimit {
  /** How many disparities to try, from 0 on; up to 2048. Defaults: 64 and 128. */
  ndisp?: number;
  /** Sweeps on each level, up to 1000; in each, half of the pixels send. Defaults: 5 and 8. */
  iters?: number;
  /** Levels, each half the size of the one before; up to 10. Defaults: 5 and 4. */
  levels?: number;
  /** The most that a difference of brightness counts. Defaults: 10 and 30. */
  maxDataTerm?: number;
  /** Defaults: 0.07 and 1. */
  dataWeight?: number;
  /** The most that a step between neighbours costs. Defaults: 1.7 and 160. */
  maxDiscTerm?: number;
  /** The cost of a step of one pixel. Defaults: 1 and 10. */
  discSingleJump?: number;
  /** `CV_32F`, or `CV_16S`, which is quicker and takes half the memory. Default: `CV_32F`. */
  msgType?: number;
}

export type Settings = Required<BeliefPropagationOptions>;

export const MAX_LEVELS = 10;

export function readSettings(
  fn: string,
  options: BeliefPropagationOptions,
  defaults: Omit<Settings, 'msgType' | 'maxBytes'>,
): Settings {
  checkOptions(fn, options);
  const count = (name: keyof typeof defaults, max: number) =>
    checkInteger(fn, name, options[name] ?? defaults[name], 1, max);
  const term = (name: keyof typeof defaults) =>
    checkNumber(fn, name, options[name] ?? defaults[name], 1e-6, 1e9);
  return {
    ndisp: count('ndisp', MAX_DISPARITIES),
    iters: count('iters', 1000),
    levels: count('levels', MAX_LEVELS),
    maxDataTerm: term('maxDataTerm'),
    dataWeight: term('dataWeight'),
    maxDiscTerm: term('maxDiscTerm'),
    discSingleJump: term('discSingleJump'),
    msgType: checkFlag(fn, 'msgType', options.msgType ?? CV_32F, { CV_16S, CV_32F }),
    maxBytes: readMaxBytes(fn, options),
  };
}

/** The longer side of an image, for the rules of thumb. */
export const longerSide = (fn: string, width: number, height: number): number =>
  Math.max(checkInteger(fn, 'width', width, 1), checkInteger(fn, 'height', height, 1));

/** A rule of thumb's number of disparities, made even and kept within the limits. */
export const evenRange = (count: number): number =>
  Math.min(Math.max(2 * Math.ceil(Math.floor(count) / 2), 2), MAX_DISPARITIES);

/**
 * How many threads fit the memory limit. Each keeps `iters` + 2 rows of each level, and the image
 * rows under one row of the coarsest, as floats.
 *
 * @param rowBytes The size of a row of nodes, given the size of one value.
 */
export function bandsFor(
  fn: string,
  settings: Settings,
  [rows, cols]: readonly number[],
  rowBytes: (nodes: number, valueBytes: number, level: number) => number,
): number {
  const { ndisp, iters, levels, msgType, maxBytes } = settings;
  let bytes = Math.min(2 ** (levels - 1), rows) * (cols + ndisp) * 24;
  for (let level = 0; level < levels; level++) {
    const held = Math.min(iters + 2, Math.ceil(rows / 2 ** level));
    bytes += held * rowBytes(Math.ceil(cols / 2 ** level), msgType === CV_16S ? 2 : 4, level);
  }
  return bandsWithin(fn, maxBytes, bytes, 'use smaller images or fewer iters');
}

/** Has `fill` write a CV_16SC1 map, and gives it in the type of `dst`, if there is one. */
export function writeDisparity(
  fn: string,
  source: Mat,
  shape: readonly number[],
  { dst, stream }: OutputOptions,
  fill: (disparity: Mat) => void,
): Mat {
  const keepsType = dst instanceof Mat && !dst.empty();
  if (keepsType) requireType(fn, 'dst', dst, DISPARITY_MAP);
  const result = output(fn, source, shape, keepsType ? dst.type : CV_16SC1, dst);
  const disparity = result.type === CV_16SC1 ? result : output(fn, source, shape, CV_16SC1);
  fill(disparity);
  return disparity === result ? result : disparity.convertTo(result.type, { dst: result, stream });
}

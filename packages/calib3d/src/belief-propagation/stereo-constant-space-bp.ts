import type { InputArray, Mat } from '@cv/core';
import { checkInteger } from '@cv/core/internal';
import {
  readComputeOptions,
  readPair,
  type StereoComputeOptions,
  type StereoMatcher,
} from '../disparity/matcher.js';
import { stereoConstantSpaceBPKernel } from './kernels.js';
import {
  type BeliefPropagationOptions,
  bandsFor,
  evenRange,
  longerSide,
  MAX_LEVELS,
  readSettings,
  writeDisparity,
} from './settings.js';

/** The settings of {@link StereoConstantSpaceBP}. */
export interface StereoConstantSpaceBPOptions extends BeliefPropagationOptions {
  /** The disparities that a pixel keeps. Coarser levels double it, up to 256. Default: 4. */
  nrPlane?: number;
  /** Disparities below this get the highest data cost. Default: 0. */
  minDispTh?: number;
  /** Whether the coarsest level prefers local minima of the cost to its lowest values. Default: true. */
  useLocalInitDataCost?: boolean;
}

const DEFAULTS = {
  ndisp: 128,
  iters: 8,
  levels: 4,
  maxDataTerm: 30,
  dataWeight: 1,
  maxDiscTerm: 160,
  discSingleJump: 10,
};
const MAX_CANDIDATES = 256;

/**
 * Belief propagation in which each pixel keeps only a few disparities (Yang, Wang and Ahuja, 2010),
 * so that its memory does not depend on `ndisp`. It gives every pixel a disparity, in whole pixels.
 */
export class StereoConstantSpaceBP implements StereoMatcher {
  /** The settings in use, with the defaults filled in. */
  readonly options: Readonly<Required<StereoConstantSpaceBPOptions>>;

  constructor(options: StereoConstantSpaceBPOptions = {}) {
    const fn = 'StereoConstantSpaceBP';
    const shared = readSettings(fn, options, DEFAULTS);
    this.options = Object.freeze({
      ...shared,
      nrPlane: checkInteger(fn, 'nrPlane', options.nrPlane ?? 4, 1, MAX_CANDIDATES),
      minDispTh: checkInteger(fn, 'minDispTh', options.minDispTh ?? 0, 0, shared.ndisp - 1),
      useLocalInitDataCost: Boolean(options.useLocalInitDataCost ?? true),
    });
  }

  /** OpenCV's rule of thumb for images of a size. Pass the result to the constructor. */
  static estimateRecommendedParams(
    width: number,
    height: number,
  ): { ndisp: number; iters: number; levels: number; nrPlane: number } {
    const side = longerSide('StereoConstantSpaceBP.estimateRecommendedParams', width, height);
    const ndisp = evenRange(width / 3.14);
    const levels = Math.min(
      Math.max(Math.floor((Math.floor(Math.log(side)) * 2) / 3), 1),
      MAX_LEVELS,
    );
    return {
      ndisp,
      iters: Math.floor(side / 100) + (side > 1200 ? -4 : 4),
      levels,
      nrPlane: Math.max(ndisp >> (levels + 1), 1),
    };
  }

  /**
   * Matches a rectified pair of 8-bit grey, BGR or BGRA images. The result is CV_16SC1, or has the
   * type of `dst`: CV_8U, CV_16S, CV_32S or CV_32F.
   */
  compute(left: InputArray, right: InputArray, options: StereoComputeOptions = {}): Mat {
    const fn = 'StereoConstantSpaceBP.compute';
    const [first, second] = readPair(fn, left, right, [1, 3, 4]);
    const { ndisp, iters, levels, nrPlane, minDispTh, useLocalInitDataCost, msgType } =
      this.options;
    const { maxDataTerm, dataWeight, maxDiscTerm, discSingleJump } = this.options;
    // A candidate has its disparity, its cost and four messages. Rows have a few lines of padding.
    const maxBands = bandsFor(
      fn,
      this.options,
      first.shape,
      (nodes, valueBytes, level) =>
        6 * Math.min(nrPlane * 2 ** level, ndisp, MAX_CANDIDATES) * (nodes * valueBytes + 384),
    );
    return writeDisparity(fn, first, first.shape, readComputeOptions(fn, options), (disparity) =>
      stereoConstantSpaceBPKernel.run(
        [
          first,
          second,
          disparity,
          ndisp,
          iters,
          levels,
          nrPlane,
          maxDataTerm,
          dataWeight,
          maxDiscTerm,
          discSingleJump,
          minDispTh,
          useLocalInitDataCost,
          msgType,
          maxBands,
        ],
        options,
      ),
    );
  }
}

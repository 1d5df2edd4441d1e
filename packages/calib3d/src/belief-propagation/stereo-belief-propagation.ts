import { CV_16S, CV_32F, type InputArray, type Mat } from '@cv/core';
import { argumentError, inputImage } from '@cv/core/internal';
import {
  readComputeOptions,
  readPair,
  type StereoComputeOptions,
  type StereoMatcher,
} from '../disparity/matcher.js';
import { stereoBeliefPropagationFromCostKernel, stereoBeliefPropagationKernel } from './kernels.js';
import {
  type BeliefPropagationOptions,
  bandsFor,
  evenRange,
  longerSide,
  MAX_LEVELS,
  readSettings,
  writeDisparity,
} from './settings.js';

const DEFAULTS = {
  ndisp: 64,
  iters: 5,
  levels: 5,
  maxDataTerm: 10,
  dataWeight: 0.07,
  maxDiscTerm: 1.7,
  discSingleJump: 1,
};

/**
 * Hierarchical belief propagation (Felzenszwalb and Huttenlocher, 2006), which gives every pixel a
 * disparity, in whole pixels.
 */
export class StereoBeliefPropagation implements StereoMatcher {
  /** The settings in use, with the defaults filled in. */
  readonly options: Readonly<Required<BeliefPropagationOptions>>;

  constructor(options: BeliefPropagationOptions = {}) {
    this.options = Object.freeze(readSettings('StereoBeliefPropagation', options, DEFAULTS));
  }

  /** OpenCV's rule of thumb for images of a size. Pass the result to the constructor. */
  static estimateRecommendedParams(
    width: number,
    height: number,
  ): { ndisp: number; iters: number; levels: number } {
    const side = longerSide('StereoBeliefPropagation.estimateRecommendedParams', width, height);
    const levels = Math.floor((Math.floor(Math.log(side) + 1) * 4) / 5);
    return {
      ndisp: evenRange(width / 4),
      iters: Math.floor(side / 100) + 2,
      levels: Math.min(Math.max(levels, 1), MAX_LEVELS),
    };
  }

  /**
   * Matches a rectified pair of 8-bit grey, BGR or BGRA images. The result is CV_16SC1, or has the
   * type of `dst`: CV_8U, CV_16S, CV_32S or CV_32F.
   */
  compute(left: InputArray, right: InputArray, options: StereoComputeOptions = {}): Mat {
    const fn = 'StereoBeliefPropagation.compute';
    const [first, second] = readPair(fn, left, right, [1, 3, 4]);
    const { ndisp, iters, levels, maxDataTerm, dataWeight, maxDiscTerm, discSingleJump, msgType } =
      this.options;
    const terms = [maxDataTerm, dataWeight, maxDiscTerm, discSingleJump] as const;
    const maxBands = this.#bands(fn, first.shape);
    return writeDisparity(fn, first, first.shape, readComputeOptions(fn, options), (disparity) =>
      stereoBeliefPropagationKernel.run(
        [first, second, disparity, ndisp, iters, levels, ...terms, msgType, maxBands],
        options,
      ),
    );
  }

  /**
   * Does the same with the caller's data cost, in the units of `maxDiscTerm`. `data` is CV_16S or
   * CV_32F, with a row for each row of the image, and in it `ndisp` values for each pixel in turn.
   * Infinity and NaN rule a disparity out.
   */
  computeFromCost(data: InputArray, options: StereoComputeOptions = {}): Mat {
    const fn = 'StereoBeliefPropagation.computeFromCost';
    const costs = inputImage(fn, 'data', data, { depths: [CV_16S, CV_32F] });
    const { ndisp, iters, levels, maxDiscTerm, discSingleJump, msgType } = this.options;
    const shape = [costs.rows, (costs.cols * costs.channels) / ndisp];
    if (!Number.isInteger(shape[1]) || (costs.channels !== 1 && costs.channels !== ndisp)) {
      const accepted = `rows × (columns × ${ndisp}), or of ${ndisp} channels, as ndisp is ${ndisp}`;
      throw argumentError(fn, 'data', accepted, String(costs), 'BAD_SIZE');
    }
    const maxBands = this.#bands(fn, shape);
    return writeDisparity(fn, costs, shape, readComputeOptions(fn, options), (disparity) =>
      stereoBeliefPropagationFromCostKernel.run(
        [costs, disparity, ndisp, iters, levels, maxDiscTerm, discSingleJump, msgType, maxBands],
        options,
      ),
    );
  }

  #bands(fn: string, shape: readonly number[]): number {
    // A node has its costs and four messages, each in whole vectors of up to 64 bytes.
    return bandsFor(
      fn,
      this.options,
      shape,
      (nodes, valueBytes) => nodes * 5 * 64 * Math.ceil((this.options.ndisp * valueBytes) / 64),
    );
  }
}

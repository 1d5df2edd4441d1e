import { CV_16SC1, type Flag, type InputArray, type Mat } from '@cv/core';
import { checkFlag, checkInteger, checkOptions, outputLike } from '@cv/core/internal';
import { medianBlur } from '@cv/imgproc';
import { filterSpeckles } from '../disparity/filter-speckles.js';
import {
  bandsWithin,
  readComputeOptions,
  readPair,
  type StereoComputeOptions,
  type StereoMatcher,
} from '../disparity/matcher.js';
import { stereoSemiGlobalMatchKernel } from './kernels.js';
import { type BlockMatcherOptions, costBytes, readShared, SUBPIXELS } from './settings.js';

/** The directions from which StereoSGBM gathers costs. */
export type StereoSGBMMode = Flag<'StereoSGBMMode', 0 | 1 | 2 | 3>;
/** Five: from both sides, from above, and along both diagonals from above. */
export const STEREO_SGBM_MODE_SGBM: StereoSGBMMode = 0;
/** All eight, for 2 bytes of memory per pixel and disparity. */
export const STEREO_SGBM_MODE_HH: StereoSGBMMode = 1;
/** Three: from both sides and from above. The quickest. */
export const STEREO_SGBM_MODE_SGBM_3WAY: StereoSGBMMode = 2;
/** Four: along rows and columns, for as much memory as `STEREO_SGBM_MODE_HH`. */
export const STEREO_SGBM_MODE_HH4: StereoSGBMMode = 3;

const MODES = {
  STEREO_SGBM_MODE_SGBM,
  STEREO_SGBM_MODE_HH,
  STEREO_SGBM_MODE_SGBM_3WAY,
  STEREO_SGBM_MODE_HH4,
};

/** The settings of {@link StereoSGBM}. */
export interface StereoSGBMOptions extends BlockMatcherOptions {
  /** How many disparities to try, up to 2048. Default: 16. */
  numDisparities?: number;
  /** The side of the block that is matched, up to 63; an even one counts as the next. Default: 3. */
  blockSize?: number;
  /** The penalty for a step of one pixel; try 8 × channels × blockSize². Default: 0, read as 2. */
  P1?: number;
  /** The penalty for a larger step, kept above `P1`; try 4 × `P1`. Default: 0, read as 5. */
  P2?: number;
  /** Pixels by which matching from the right may disagree; at least 1 is allowed. Default: 0. */
  disp12MaxDiff?: number;
  /** Derivatives are clamped to ± this, up to 127; less than 15 counts as 15. Default: 0. */
  preFilterCap?: number;
  /** The percentage, below 100, by which the best disparity must beat the others. Default: 0. */
  uniquenessRatio?: number;
  /** The largest step within a patch, in pixels. Default: 0. */
  speckleRange?: number;
  /** Default: `STEREO_SGBM_MODE_SGBM`. */
  mode?: StereoSGBMMode;
}

/** How many rows the kernel works on at once. */
const BATCH_ROWS = 16;

/** Semi-global matching of blocks (Hirschmüller, 2008), which carries matches into plain areas. */
export class StereoSGBM implements StereoMatcher {
  /** The settings in use, with the defaults filled in. */
  readonly options: Readonly<Required<StereoSGBMOptions>>;

  constructor(options: StereoSGBMOptions = {}) {
    const fn = 'StereoSGBM';
    checkOptions(fn, options);
    this.options = Object.freeze({
      ...readShared(fn, options, options.numDisparities ?? 16),
      blockSize: checkInteger(fn, 'blockSize', options.blockSize ?? 3, 1, 63),
      P1: checkInteger(fn, 'P1', options.P1 ?? 0, 0, 65535),
      P2: checkInteger(fn, 'P2', options.P2 ?? 0, 0, 65535),
      disp12MaxDiff: checkInteger(fn, 'disp12MaxDiff', options.disp12MaxDiff ?? 0),
      preFilterCap: checkInteger(fn, 'preFilterCap', options.preFilterCap ?? 0, 0, 127),
      uniquenessRatio: checkInteger(fn, 'uniquenessRatio', options.uniquenessRatio ?? 0, 0, 99),
      speckleRange: checkInteger(fn, 'speckleRange', options.speckleRange ?? 0, 0),
      mode: checkFlag(fn, 'mode', options.mode ?? STEREO_SGBM_MODE_SGBM, MODES),
    });
  }

  /**
   * Matches a rectified pair of 8-bit grey or BGR images. The result is CV_16SC1, in sixteenths of a
   * pixel, with `minDisparity` − 1 pixels where there is no match.
   */
  compute(left: InputArray, right: InputArray, options: StereoComputeOptions = {}): Mat {
    const fn = 'StereoSGBM.compute';
    const [first, second] = readPair(fn, left, right, [1, 3]);
    const { dst, stream } = readComputeOptions(fn, options);
    this.#requireMemory(fn, first);
    const { minDisparity, P1, P2, speckleWindowSize, speckleRange } = this.options;
    const disparity = outputLike(fn, first, { dst }, CV_16SC1);
    const raw = outputLike(fn, first, {}, CV_16SC1);
    const step = P1 || 2;
    stereoSemiGlobalMatchKernel.run(
      [
        first,
        second,
        raw,
        minDisparity,
        this.options.numDisparities,
        this.options.blockSize | 1,
        step,
        Math.max(P2 || 5, step + 1),
        Math.max(this.options.preFilterCap, 15) | 1,
        this.options.uniquenessRatio,
        Math.max(this.options.disp12MaxDiff, 1),
        this.options.mode,
      ],
      { stream },
    );
    medianBlur(raw, 3, { dst: disparity, stream });
    if (speckleWindowSize === 0) return disparity;
    const unmatched = (minDisparity - 1) * SUBPIXELS;
    return filterSpeckles(disparity, unmatched, speckleWindowSize, speckleRange * SUBPIXELS, {
      stream,
    });
  }

  #requireMemory(fn: string, { rows, cols, channels }: Mat): void {
    const { minDisparity, numDisparities, blockSize, mode, maxBytes } = this.options;
    const width = cols + Math.min(minDisparity, 0) - Math.max(minDisparity + numDisparities, 0);
    const goesUp = mode === STEREO_SGBM_MODE_HH || mode === STEREO_SGBM_MODE_HH4;
    const batch = Math.min(rows, BATCH_ROWS);
    // A batch of costs, the sums, and three rows of paths; then twelve planes for each channel.
    const costs =
      (batch + (goesUp ? rows : batch) + 3) * Math.max(width, 0) * costBytes(numDisparities);
    const planes = (batch + blockSize) * cols * channels * 12;
    const remedy = goesUp ? 'use STEREO_SGBM_MODE_SGBM or smaller images' : 'use smaller images';
    bandsWithin(fn, maxBytes, costs + planes, remedy);
  }
}

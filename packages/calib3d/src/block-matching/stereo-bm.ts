import {
  BORDER_REPLICATE,
  CV_16SC1,
  CV_32F,
  CV_32S,
  type Flag,
  type InputArray,
  Mat,
  type Rect,
  type RectLike,
  type StreamOptions,
} from '@cv/core';
import { checkFlag, checkInteger, checkOptions, outputLike, readRect } from '@cv/core/internal';
import { boxFilter } from '@cv/imgproc';
import { filterSpeckles } from '../disparity/filter-speckles.js';
import {
  bandsWithin,
  readComputeOptions,
  readPair,
  type StereoComputeOptions,
  type StereoMatcher,
} from '../disparity/matcher.js';
import {
  stereoBlockMatchKernel,
  stereoMeanPrefilterKernel,
  stereoSobelPrefilterKernel,
} from './kernels.js';
import {
  type BlockMatcherOptions,
  checkOdd,
  costBytes,
  readShared,
  SUBPIXELS,
} from './settings.js';

/** How StereoBM removes differences of brightness between the cameras. */
export type StereoPreFilterType = Flag<'StereoPreFilterType', 0 | 1>;
/** By subtracting the mean of a window. */
export const STEREO_BM_PREFILTER_NORMALIZED_RESPONSE: StereoPreFilterType = 0;
/** By taking the horizontal derivative. */
export const STEREO_BM_PREFILTER_XSOBEL: StereoPreFilterType = 1;

/** The settings of {@link StereoBM}. */
export interface StereoBMOptions extends BlockMatcherOptions {
  /** How many disparities to try, up to 2048. Default: 64, for which 0 stands too. */
  numDisparities?: number;
  /** The side of the window that is matched: odd, from 5 to 255. Default: 21. */
  blockSize?: number;
  /** Default: `STEREO_BM_PREFILTER_XSOBEL`. */
  preFilterType?: StereoPreFilterType;
  /** The side of the normalised response's window: odd, from 5 to 255. Default: 9. */
  preFilterSize?: number;
  /** The pre-filter's output is clamped to ± this, from 1 to 63. Default: 31. */
  preFilterCap?: number;
  /** A window whose pre-filtered magnitudes sum to less is not matched. Default: 10. */
  textureThreshold?: number;
  /** The percentage by which other disparities must cost more than the best. Default: 15. */
  uniquenessRatio?: number;
  /** The largest step within a patch, in sixteenths of a pixel. Default: 0. */
  speckleRange?: number;
  /** Pixels by which matching from the right may disagree. Default: -1, for no such check. */
  disp12MaxDiff?: number;
  /** The valid part of the left image, as from `stereoRectify`. Default: all of it. */
  roi1?: RectLike | null;
  /** The same for the right image. */
  roi2?: RectLike | null;
}

/** Block matching (Konolige, 1997): the quickest matcher, which leaves plain areas unmatched. */
export class StereoBM implements StereoMatcher {
  /** The settings in use, with the defaults filled in. */
  readonly options: Readonly<Required<StereoBMOptions> & { roi1: Rect | null; roi2: Rect | null }>;

  constructor(options: StereoBMOptions = {}) {
    const fn = 'StereoBM';
    checkOptions(fn, options);
    const { numDisparities, roi1, roi2 } = options;
    this.options = Object.freeze({
      ...readShared(fn, options, numDisparities === 0 ? 64 : (numDisparities ?? 64)),
      blockSize: checkOdd(fn, 'blockSize', options.blockSize ?? 21, 5, 255),
      preFilterType: checkFlag(
        fn,
        'preFilterType',
        options.preFilterType ?? STEREO_BM_PREFILTER_XSOBEL,
        {
          STEREO_BM_PREFILTER_NORMALIZED_RESPONSE,
          STEREO_BM_PREFILTER_XSOBEL,
        },
      ),
      preFilterSize: checkOdd(fn, 'preFilterSize', options.preFilterSize ?? 9, 5, 255),
      preFilterCap: checkInteger(fn, 'preFilterCap', options.preFilterCap ?? 31, 1, 63),
      textureThreshold: checkInteger(fn, 'textureThreshold', options.textureThreshold ?? 10, 0),
      uniquenessRatio: checkInteger(fn, 'uniquenessRatio', options.uniquenessRatio ?? 15, 0),
      speckleRange: checkInteger(fn, 'speckleRange', options.speckleRange ?? 0),
      disp12MaxDiff: checkInteger(fn, 'disp12MaxDiff', options.disp12MaxDiff ?? -1),
      roi1: roi1 ? readRect(fn, 'roi1', roi1) : null,
      roi2: roi2 ? readRect(fn, 'roi2', roi2) : null,
    });
  }

  /**
   * Matches a rectified pair of CV_8UC1 images. The result is CV_16SC1, in sixteenths of a pixel,
   * with `minDisparity` − 1 pixels where there is no match. A `dst` of CV_32FC1 gets pixels instead.
   */
  compute(left: InputArray, right: InputArray, options: StereoComputeOptions = {}): Mat {
    const fn = 'StereoBM.compute';
    const [first, second] = readPair(fn, left, right, [1]);
    const { dst, stream } = readComputeOptions(fn, options);
    const { minDisparity, numDisparities, blockSize, speckleWindowSize, speckleRange } =
      this.options;
    const bytes = (first.cols + blockSize) * (costBytes(numDisparities) + 16);
    const maxBands = bandsWithin(fn, this.options.maxBytes, bytes, 'lower numDisparities');
    const wantsPixels = dst instanceof Mat && dst.depth === CV_32F;
    const result = outputLike(fn, first, { dst }, wantsPixels ? CV_32F : CV_16SC1);
    const disparity = wantsPixels ? outputLike(fn, first, {}, CV_16SC1) : result;

    stereoBlockMatchKernel.run(
      [
        this.#prefilter(fn, first, { stream }),
        this.#prefilter(fn, second, { stream }),
        disparity,
        minDisparity,
        numDisparities,
        blockSize,
        this.options.preFilterCap,
        this.options.textureThreshold,
        this.options.uniquenessRatio,
        this.options.disp12MaxDiff,
        this.#region(first),
        maxBands,
      ],
      { stream },
    );
    if (speckleWindowSize > 0 && speckleRange >= 0) {
      filterSpeckles(disparity, (minDisparity - 1) * SUBPIXELS, speckleWindowSize, speckleRange, {
        stream,
      });
    }
    return wantsPixels
      ? disparity.convertTo(CV_32F, { alpha: 1 / SUBPIXELS, dst: result, stream })
      : result;
  }

  #prefilter(fn: string, image: Mat, { stream }: StreamOptions): Mat {
    const { preFilterType, preFilterSize: size, preFilterCap } = this.options;
    const filtered = outputLike(fn, image, {});
    if (preFilterType === STEREO_BM_PREFILTER_XSOBEL) {
      stereoSobelPrefilterKernel.run([image, filtered, preFilterCap], { stream });
    } else {
      const sums = boxFilter(image, CV_32S, [size, size], {
        normalize: false,
        borderType: BORDER_REPLICATE,
        stream,
      });
      stereoMeanPrefilterKernel.run([image, sums, filtered, size, preFilterCap], { stream });
    }
    return filtered;
  }

  /** The left, top, right and bottom of the pixels whose windows are valid in both images. */
  #region({ cols, rows }: Mat): number[] {
    const { minDisparity, numDisparities, blockSize, roi1, roi2 } = this.options;
    const [a, b] = [roi1, roi2].map((roi) =>
      roi?.width && roi.height ? roi : { x: 0, y: 0, width: cols, height: rows },
    );
    const radius = blockSize >> 1;
    return [
      Math.max(a.x, b.x + minDisparity + numDisparities - 1) + radius,
      Math.max(a.y, b.y) + radius,
      Math.min(a.x + a.width, b.x + b.width) - radius,
      Math.min(a.y + a.height, b.y + b.height) - radius,
    ];
  }
}

import {
  CV_8U,
  CV_16S,
  CV_16U,
  CV_32F,
  CV_32S,
  CV_64F,
  type InputArray,
  type Mat,
  type SizeLike,
} from '@cv/core';
import { checkOptions, inputImage, readSize } from '@cv/core/internal';
import {
  type AnchoredFilterOptions,
  checkWindow,
  outputOfDepth,
  readAnchor,
  readBorderType,
} from '../filter/arguments.js';
import { boxFilterKernel } from './kernels.js';

const SUMMABLE = { depths: [CV_8U, CV_16U, CV_16S, CV_32S, CV_32F, CV_64F] } as const;

/** The options of {@link boxFilter}. */
export interface BoxFilterOptions extends AnchoredFilterOptions {
  /** Whether to give the mean rather than the sum. Default: true. */
  normalize?: boolean;
}

/**
 * The mean or the sum over a rectangle of `ksize` around each pixel, in a time that hardly depends
 * on its size. `src` and `ddepth` (-1 keeps the depth) may be any depth but CV_8S.
 */
export function boxFilter(
  src: InputArray,
  ddepth: number,
  ksize: SizeLike,
  options: BoxFilterOptions = {},
): Mat {
  checkOptions('boxFilter', options);
  return sumBoxes('boxFilter', src, ddepth, ksize, options.normalize ?? true, options);
}

/** The mean over a rectangle of `ksize` around each pixel. It takes any depth but CV_8S. */
export function blur(src: InputArray, ksize: SizeLike, options: AnchoredFilterOptions = {}): Mat {
  return sumBoxes('blur', src, -1, ksize, true, options);
}

function sumBoxes(
  fn: string,
  src: InputArray,
  ddepth: number,
  ksize: SizeLike,
  normalize: boolean,
  options: AnchoredFilterOptions,
): Mat {
  const image = inputImage(fn, 'src', src, SUMMABLE);
  const { width, height } = readSize(fn, 'ksize', ksize, 1);
  checkWindow(fn, 'ksize', width, height);
  const dst = outputOfDepth(fn, image, ddepth, options, SUMMABLE.depths);
  const { x, y } = readAnchor(fn, options.anchor, width, height);
  const border = readBorderType(fn, options);
  boxFilterKernel.run([image, dst, width, height, x, y, normalize, border], options);
  return dst;
}

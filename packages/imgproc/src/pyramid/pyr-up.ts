import {
  BORDER_DEFAULT,
  type BorderType,
  type InputArray,
  type Mat,
  type OutputOptions,
  type SizeLike,
} from '@cv/core';
import {
  argumentError,
  checkBorder,
  checkOptions,
  inputImage,
  output,
  readSize,
} from '@cv/core/internal';
import { FILTERABLE } from '../filter/arguments.js';
import { pyrUpKernel } from './kernels.js';

/** The options of {@link pyrUp}. */
export interface PyrUpOptions extends OutputOptions {
  /** The result's size, within a pixel of twice the image's. Default, and for 0×0: twice. */
  dstsize?: SizeLike;
  /** As in OpenCV, it can only be `BORDER_DEFAULT`. */
  borderType?: BorderType;
}

/**
 * Doubles the width and height, interpolating with the Gaussian of `pyrDown`. It takes CV_8U,
 * CV_16U, CV_16S, CV_32F and CV_64F.
 */
export function pyrUp(src: InputArray, options: PyrUpOptions = {}): Mat {
  const fn = 'pyrUp';
  const image = inputImage(fn, 'src', src, FILTERABLE);
  checkOptions(fn, options);
  checkBorder(fn, 'borderType', options.borderType ?? BORDER_DEFAULT, { BORDER_DEFAULT });
  const { width, height } = readSize(fn, 'dstsize', options.dstsize ?? [0, 0]);
  const rows = height || 2 * image.rows;
  const cols = width || 2 * image.cols;
  if (Math.abs(cols - 2 * image.cols) > 1 || Math.abs(rows - 2 * image.rows) > 1) {
    const accepted = `within a pixel of ${2 * image.cols}×${2 * image.rows}`;
    throw argumentError(fn, 'dstsize', accepted, `${width}×${height}`, 'BAD_SIZE');
  }
  const dst = output(fn, image, [rows, cols], image.type, options.dst);
  pyrUpKernel.run([image, dst], options);
  return dst;
}

import type { InputArray, Mat, SizeLike } from '@cv/core';
import { argumentError, checkOptions, inputImage, output, readSize } from '@cv/core/internal';
import { FILTERABLE, type FilterOptions, readBorderType } from '../filter/arguments.js';
import { pyrDownKernel } from './kernels.js';

/** The options of {@link pyrDown}. */
export interface PyrDownOptions extends FilterOptions {
  /** The result's size, within a pixel of half the image's. Default, and for 0×0: half, rounded up. */
  dstsize?: SizeLike;
}

/**
 * Blurs with a 5×5 Gaussian and keeps the even rows and columns. It takes CV_8U, CV_16U, CV_16S,
 * CV_32F and CV_64F.
 */
export function pyrDown(src: InputArray, options: PyrDownOptions = {}): Mat {
  const fn = 'pyrDown';
  const image = inputImage(fn, 'src', src, FILTERABLE);
  checkOptions(fn, options);
  const { width, height } = readSize(fn, 'dstsize', options.dstsize ?? [0, 0]);
  const rows = height || Math.ceil(image.rows / 2);
  const cols = width || Math.ceil(image.cols / 2);
  if (Math.abs(2 * cols - image.cols) > 2 || Math.abs(2 * rows - image.rows) > 2) {
    const accepted = `within a pixel of ${image.cols / 2}×${image.rows / 2}`;
    throw argumentError(fn, 'dstsize', accepted, `${width}×${height}`, 'BAD_SIZE');
  }
  const dst = output(fn, image, [rows, cols], image.type, options.dst);
  pyrDownKernel.run([image, dst, readBorderType(fn, options)], options);
  return dst;
}

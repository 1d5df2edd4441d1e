import { CV_8U, type InputArray, type Mat, type OutputOptions } from '@cv/core';
import { argumentError, checkInteger, inputImage, outputLike } from '@cv/core/internal';
import { FILTERABLE } from '../filter/arguments.js';
import { medianByHistogramKernel, medianByNetworkKernel } from './kernels.js';

const MAX_NETWORK = 5;
const MAX_HISTOGRAM = 255;

/**
 * The median of each channel over a square of the odd side `ksize`, with the border replicated. Up
 * to 5 it takes CV_8U, CV_16U, CV_16S, CV_32F and CV_64F; from 7 to 255, CV_8U.
 */
export function medianBlur(src: InputArray, ksize: number, options: OutputOptions = {}): Mat {
  const fn = 'medianBlur';
  const image = inputImage(fn, 'src', src, FILTERABLE);
  if (checkInteger(fn, 'ksize', ksize, 1, MAX_HISTOGRAM) % 2 === 0) {
    throw argumentError(fn, 'ksize', 'odd', String(ksize));
  }
  if (ksize > MAX_NETWORK && image.depth !== CV_8U) {
    const accepted = `of depth CV_8U for a ksize above ${MAX_NETWORK}`;
    throw argumentError(fn, 'src', accepted, String(image), 'BAD_TYPE');
  }
  const dst = outputLike(fn, image, options);
  if (ksize === 1) return image.copyTo(dst, { stream: options.stream });
  const kernel = ksize > MAX_NETWORK ? medianByHistogramKernel : medianByNetworkKernel;
  kernel.run([image, dst, ksize], options);
  return dst;
}

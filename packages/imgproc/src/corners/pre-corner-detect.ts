import { CV_32FC1, type InputArray, type Mat } from '@cv/core';
import { inputImage, outputLike } from '@cv/core/internal';
import { type FilterOptions, readBorderType } from '../filter/arguments.js';
import { checkAperture, derivativeWeights } from '../filter/deriv-kernels.js';
import { preCornerDetectKernel } from './kernels.js';
import { derivativeScale, GREY } from './response.js';

/**
 * Dx²·Dyy + Dy²·Dxx − 2·Dx·Dy·Dxy, as CV_32FC1, from Sobel derivatives of the side `ksize`. Corners
 * are among its extrema. It takes CV_8UC1 and CV_32FC1.
 */
export function preCornerDetect(src: InputArray, ksize: number, options: FilterOptions = {}): Mat {
  const fn = 'preCornerDetect';
  const image = inputImage(fn, 'src', src, GREY);
  checkAperture(fn, 'ksize', ksize, false);
  const dst = outputLike(fn, image, options, CV_32FC1);
  const border = readBorderType(fn, options);
  const [smooth, slope, bend] = [0, 1, 2].map((order) => derivativeWeights(order, ksize));
  const scale = derivativeScale(image, ksize);
  preCornerDetectKernel.run([image, dst, smooth, slope, bend, scale, border], options);
  return dst;
}

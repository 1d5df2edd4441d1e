import { CV_8U, CV_16S, type Mat, type StreamOptions } from '@cv/core';
import {
  checkInteger,
  checkNumber,
  checkOptions,
  inputImage,
  inputTarget,
  roundHalfEven,
} from '@cv/core/internal';
import { filterSpecklesKernel } from './kernels.js';

/**
 * Paints every patch of at most `maxSpeckleSize` pixels with `newVal`, in place. Neighbours along a
 * row or column are of one patch if they differ by at most `maxDiff`, in the map's own units, and
 * neither is `newVal`. It takes CV_8UC1 and CV_16SC1, and returns `img`.
 */
export function filterSpeckles(
  img: Mat,
  newVal: number,
  maxSpeckleSize: number,
  maxDiff: number,
  options: StreamOptions = {},
): Mat {
  const fn = 'filterSpeckles';
  checkOptions(fn, options);
  const image = inputImage(fn, 'img', inputTarget(fn, 'img', img), {
    depths: [CV_8U, CV_16S],
    channels: [1],
  });
  const [low, high] = image.depth === CV_8U ? [0, 255] : [-32768, 32767];
  const blank = roundHalfEven(checkNumber(fn, 'newVal', newVal, low, high));
  checkInteger(fn, 'maxSpeckleSize', maxSpeckleSize, 0);
  const step = roundHalfEven(Math.min(checkNumber(fn, 'maxDiff', maxDiff, 0), high - low));
  filterSpecklesKernel.run([image, blank, maxSpeckleSize, step], options);
  return image;
}

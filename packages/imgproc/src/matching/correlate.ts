import { CV_32FC1, type Mat, type OutputOptions } from '@cv/core';
import { output } from '@cv/core/internal';
import { convolve } from '../convolution/convolve.js';
import { correlateByDft } from '../convolution/correlate-by-dft.js';
import { inSteps } from '../filter/steps.js';

/** A DFT costs about as much, for each pixel, as this many multiplications of floats. */
const TAPS_OF_DFT = 128;

/** The products of a CV_32FC1 kernel with each window of one channel. */
export function correlate(plane: Mat, kernel: Mat, options: OutputOptions): Mat {
  const fn = 'matchTemplate';
  const shape = [plane.rows - kernel.rows + 1, plane.cols - kernel.cols + 1];
  const dst = output(fn, plane, shape, CV_32FC1, options.dst);
  if (dst.total() * kernel.total() > TAPS_OF_DFT * plane.total()) {
    const queue = { stream: options.stream };
    return inSteps(fn, { stream: options.stream, source: plane }, (scope) => {
      correlateByDft(scope, plane, scope.keep(dst), { kernel, delta: 0 }, queue);
      return dst;
    });
  }
  return convolve(plane, kernel, { ...options, dst, ccorr: true });
}

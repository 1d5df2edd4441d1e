import type { InputArray, Mat, OutputOptions } from '@cv/core';
import { argumentError, checkNumber, checkOptions, inputMat, outputLike } from '@cv/core/internal';
import { type HistogramRanges, readAxes, readChannels, readImages } from './axes.js';
import { backProjectKernel } from './kernels.js';

/**
 * Gives each pixel the value of the bin of `hist` that it falls in, times `scale`, or 0 if it falls
 * in none. `images`, `channels` and `ranges` are as for `calcHist`. The result has one channel of the
 * images' depth.
 */
export function calcBackProject(
  images: readonly InputArray[],
  channels: readonly number[],
  hist: InputArray,
  ranges: HistogramRanges | null,
  scale: number,
  options: OutputOptions = {},
): Mat {
  const fn = 'calcBackProject';
  checkOptions(fn, options);
  const image = readImages(fn, images, options);
  const chosen = readChannels(fn, channels, image);
  const bins = inputMat(fn, 'hist', hist);
  const sizes = sizesOf(bins, chosen.length);
  if (bins.empty() || sizes.length !== chosen.length) {
    throw argumentError(
      fn,
      'hist',
      `of as many dimensions as there are channels (${chosen.length})`,
      String(bins),
      'BAD_SIZE',
    );
  }
  const { axes, edges } = readAxes(fn, image, chosen, sizes, ranges);
  const alpha = checkNumber(fn, 'scale', scale);
  const dst = outputLike(fn, image, options, image.depth);
  const values = bins.convertTo(image.depth, { alpha, stream: options.stream });
  backProjectKernel.run([image, axes, edges, values.reshape(1), dst], options);
  return dst;
}

/** The channels of a histogram count as its last dimension, as they do in nested lists. */
function sizesOf(hist: Mat, dimensions: number): readonly number[] {
  if (hist.channels > 1) return [...hist.shape, hist.channels];
  return dimensions === 1 && (hist.rows === 1 || hist.cols === 1) ? [hist.total()] : hist.shape;
}

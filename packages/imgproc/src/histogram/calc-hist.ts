import { CV_32FC1, type InputArray, type Mat, type OutputOptions } from '@cv/core';
import {
  argumentError,
  checkInteger,
  checkOptions,
  describe,
  inputMask,
  output,
} from '@cv/core/internal';
import { type HistogramRanges, MAX_BINS, readAxes, readChannels, readImages } from './axes.js';
import { addHistogramKernel } from './kernels.js';

/** The options of {@link calcHist}. */
export interface CalcHistOptions extends OutputOptions {
  /** The number of bins for each of `channels`; at most 2^28 in all. */
  histSize: readonly number[];
  /** Default, for CV_8U only: 0 to 256. */
  ranges?: HistogramRanges | null;
  /** Counts only the pixels where this CV_8UC1 mask is not 0. */
  mask?: InputArray | null;
  /** OpenCV's name for `dst`. */
  hist?: Mat | null;
  /** Adds to the counts in `hist` in place of clearing them. Default: false. */
  accumulate?: boolean;
}

/**
 * Counts pixels by their values in `channels`, which are numbered through all the `images`. Those
 * have one size and depth, which may be any. The result is CV_32F, with a dimension for each
 * channel; for one, it is a column. Pixels outside `ranges` are not counted.
 */
export function calcHist(
  images: readonly InputArray[],
  channels: readonly number[],
  options: CalcHistOptions,
): Mat {
  const fn = 'calcHist';
  checkOptions(fn, options);
  const image = readImages(fn, images, options);
  const chosen = readChannels(fn, channels, image);
  const sizes = readSizes(fn, options.histSize, chosen.length);
  const { axes, edges } = readAxes(fn, image, chosen, sizes, options.ranges);
  const mask = inputMask(fn, options.mask, image);
  const name = options.hist ? 'hist' : 'dst';
  const shape = sizes.length === 1 ? [sizes[0], 1] : sizes;
  const hist = output(fn, image, shape, CV_32FC1, options[name], { name, zeroed: true });
  if (options[name] && !options.accumulate) hist.setTo(0, { stream: options.stream });
  addHistogramKernel.run([image, mask, axes, edges, hist], options);
  return hist;
}

function readSizes(fn: string, histSize: unknown, dimensions: number): number[] {
  if (!Array.isArray(histSize) || histSize.length !== dimensions) {
    throw argumentError(
      fn,
      'histSize',
      `a list as long as channels (${dimensions})`,
      describe(histSize),
    );
  }
  const sizes = Array.from(histSize, (size, i) => checkInteger(fn, `histSize[${i}]`, size, 1));
  if (sizes.reduce((bins, size) => bins * size) <= MAX_BINS) return sizes;
  throw argumentError(
    fn,
    'histSize',
    `at most ${MAX_BINS} bins`,
    sizes.join('×'),
    'LIMIT_EXCEEDED',
  );
}

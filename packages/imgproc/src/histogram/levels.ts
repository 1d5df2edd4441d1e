/** Integer histograms of each channel, whose bins lie between given levels. */
import { CV_32F, CV_32SC1, type InputArray, Mat, type OutputOptions } from '@cv/core';
import {
  checkInteger,
  checkOptions,
  inputImage,
  inputMat,
  output,
  valuesOf,
} from '@cv/core/internal';
import { checkRising, MAX_BINS, rowOf } from './axes.js';
import { addHistogramKernel } from './kernels.js';

/**
 * A CV_32S row of `nLevels` integers from `lowerLevel` to `upperLevel`, evenly spaced and rounded up.
 * They are the edges of the bins of {@link histEven}.
 */
export function evenLevels(nLevels: number, lowerLevel: number, upperLevel: number): Mat {
  const fn = 'evenLevels';
  const bins = checkInteger(fn, 'nLevels', nLevels, 2, MAX_BINS + 1) - 1;
  const [low, high] = readLimits(fn, lowerLevel, upperLevel);
  const levels = new Int32Array(nLevels).map((_, i) => low + Math.ceil((i * (high - low)) / bins));
  return Mat.wrap(levels, [1, nLevels]);
}

/**
 * Counts the values in `histSize` even bins, from `lowerLevel` up to but not including `upperLevel`.
 * It takes any type. The CV_32S result has a row for each channel.
 */
export function histEven(
  src: InputArray,
  histSize: number,
  lowerLevel: number,
  upperLevel: number,
  options: OutputOptions = {},
): Mat {
  const fn = 'histEven';
  const image = inputImage(fn, 'src', src);
  const bins = checkInteger(fn, 'histSize', histSize, 1, MAX_BINS);
  const [low, high] = readLimits(fn, lowerLevel, upperLevel);
  // Half a step of the finest grid that the edges lie on keeps rounding from moving an integer.
  const margin = image.depth < CV_32F ? 0.5 / bins : 0;
  return countChannels(fn, image, bins, [low - margin, high - margin], options);
}

/**
 * Counts the values from each of the rising `levels` up to, but not including, the next. It takes any
 * type. The CV_32S result has a row for each channel.
 */
export function histRange(src: InputArray, levels: InputArray, options: OutputOptions = {}): Mat {
  const fn = 'histRange';
  const image = inputImage(fn, 'src', src);
  const edges = checkRising(fn, 'levels', valuesOf(inputMat(fn, 'levels', levels)));
  return countChannels(fn, image, edges.length - 1, edges, options);
}

function readLimits(fn: string, lowerLevel: number, upperLevel: number): [number, number] {
  const low = checkInteger(fn, 'lowerLevel', lowerLevel);
  return [low, checkInteger(fn, 'upperLevel', upperLevel, low + 1)];
}

function countChannels(
  fn: string,
  image: Mat,
  bins: number,
  levels: number[],
  options: OutputOptions,
): Mat {
  checkOptions(fn, options);
  const hist = output(fn, image, [image.channels, bins], CV_32SC1, options.dst);
  hist.setTo(0, { stream: options.stream });
  const edges = rowOf(image.depth === CV_32F ? levels.map(Math.fround) : levels);
  for (let channel = 0; channel < image.channels; channel++) {
    addHistogramKernel.run(
      [image, null, [channel, bins, levels.length], edges, hist.row(channel)],
      options,
    );
  }
  return hist;
}

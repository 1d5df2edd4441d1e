import {
  BORDER_CONSTANT,
  CV_32F,
  CV_64F,
  type InputArray,
  type Mat,
  type OutputOptions,
} from '@cv/core';
import { argumentError, checkOptions, inputImage, makeType, output } from '@cv/core/internal';
import { FILTERABLE, readKernel } from '../filter/arguments.js';
import { correlate } from './correlate.js';

/** The options of {@link convolve}. */
export interface ConvolveOptions extends OutputOptions {
  /** Whether to cross-correlate, which leaves `templ` unflipped. Default: false. */
  ccorr?: boolean;
}

/**
 * Convolves each channel with `templ`, at the places where it fits inside the image: W×H and w×h
 * give (W − w + 1)×(H − h + 1). The result is CV_32F, or CV_64F if the image is.
 */
export function convolve(image: InputArray, templ: InputArray, options: ConvolveOptions = {}): Mat {
  const fn = 'convolve';
  const src = inputImage(fn, 'image', image, FILTERABLE);
  const weights = readKernel(fn, 'templ', templ);
  checkOptions(fn, options);
  const shape = [src.rows - weights.rows + 1, src.cols - weights.cols + 1];
  if (shape[0] < 1 || shape[1] < 1) {
    const accepted = `no larger than image (${src.shape.join('×')})`;
    throw argumentError(fn, 'templ', accepted, weights.shape.join('×'), 'BAD_SIZE');
  }
  const type = makeType(src.depth === CV_64F ? CV_64F : CV_32F, src.channels);
  const dst = output(fn, src, shape, type, options.dst);
  if (!options.ccorr) weights.data.reverse();
  const correlation = {
    kernel: weights,
    anchor: { x: 0, y: 0 },
    delta: 0,
    border: BORDER_CONSTANT,
  };
  return correlate(fn, src, dst, correlation, options);
}

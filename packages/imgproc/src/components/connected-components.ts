import { CV_16U, CV_32S, CvError, type InputArray, type Mat } from '@cv/core';
import { checkFlag, checkOptions, output } from '@cv/core/internal';
import { inputBinaryImage } from '../contours/binary-image.js';
import { connectedComponentsKernel } from './kernels.js';

/** The options of {@link connectedComponents}. */
export interface ConnectedComponentsOptions {
  /** 4 if pixels connect only by their sides, 8 if by their corners too. Default: 8. */
  connectivity?: 4 | 8;
  /** The depth of the labels: `CV_32S` (the default) or `CV_16U`. */
  ltype?: number;
  /** Receives the labels. It must have their shape and type, or be empty. */
  labels?: Mat | null;
}

/** What {@link connectedComponents} returns. */
export interface LabelledComponents {
  /** The number of labels: one more than that of components, since the background counts. */
  count: number;
  /** For each pixel, 0 for the background, or the number of its component from 1. */
  labels: Mat;
}

/** Numbers the connected groups of non-zero pixels in a CV_8UC1 image. */
export function connectedComponents(
  image: InputArray,
  options: ConnectedComponentsOptions = {},
): LabelledComponents {
  const fn = 'connectedComponents';
  const binary = inputBinaryImage(fn, 'image', image);
  checkOptions(fn, options);
  const connectivity = checkFlag(fn, 'connectivity', options.connectivity ?? 8, { 4: 4, 8: 8 });
  const type = checkFlag(fn, 'ltype', options.ltype ?? CV_32S, { CV_32S, CV_16U });
  const labels = output(fn, binary, binary.shape, type, options.labels, { name: 'labels' });
  const count = connectedComponentsKernel.run([binary, labels, connectivity === 8]);
  if (type === CV_16U && count > 2 ** 16) {
    throw new CvError('LIMIT_EXCEEDED', `${fn}: ${count} labels do not fit CV_16U; use CV_32S`);
  }
  return { count, labels };
}

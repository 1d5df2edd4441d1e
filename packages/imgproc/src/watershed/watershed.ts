import { CV_8U, CV_32S, type InputArray, type Mat } from '@cv/core';
import { inputImage, inputTarget, requireSameShape } from '@cv/core/internal';
import { requireCountable } from '../contours/binary-image.js';
import { watershedKernel } from './kernels.js';

/**
 * Grows marked regions until they meet, last across the strongest changes of colour. The image is
 * CV_8U with 1, 3 or 4 channels, of which the fourth is ignored.
 *
 * `markers` is CV_32SC1, with a positive label on some pixels of each region and 0 elsewhere. It
 * is filled in place and returned; the pixels between regions and on the frame become -1.
 */
export function watershed(image: InputArray, markers: Mat): Mat {
  const fn = 'watershed';
  const colours = inputImage(fn, 'image', image, { depths: [CV_8U], channels: [1, 3, 4] });
  const labels = inputImage(fn, 'markers', inputTarget(fn, 'markers', markers), {
    depths: [CV_32S],
    channels: [1],
  });
  requireSameShape(fn, 'markers', labels, 'image', colours);
  requireCountable(fn, 'image', colours);
  const packed = labels.isContinuous() ? labels : labels.clone();
  watershedKernel.run([colours, packed]);
  return packed === labels ? labels : packed.copyTo(labels);
}

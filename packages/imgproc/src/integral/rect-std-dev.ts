import {
  CV_32F,
  CV_32S,
  CV_64F,
  type InputArray,
  type Mat,
  type OutputOptions,
  type RectLike,
} from '@cv/core';
import {
  type AcceptedTypes,
  argumentError,
  checkOptions,
  inputImage,
  makeType,
  output,
  readRect,
  requireSameShape,
} from '@cv/core/internal';
import { windowDeviationKernel } from './kernels.js';

const SUMS: AcceptedTypes = { depths: [CV_32S, CV_32F, CV_64F] };

/**
 * From an image's `integral` and `sqrIntegral`, the standard deviation within `rect` as that slides
 * over the image. The CV_32F result holds at (x, y) that of `rect` moved by (x, y), for each move
 * that keeps it inside.
 */
export function rectStdDev(
  src: InputArray,
  sqr: InputArray,
  rect: RectLike,
  options: OutputOptions = {},
): Mat {
  const fn = 'rectStdDev';
  const sum = inputImage(fn, 'src', src, SUMS);
  const squares = inputImage(fn, 'sqr', sqr, { ...SUMS, channels: [sum.channels] });
  requireSameShape(fn, 'sqr', squares, 'src', sum);
  const { x, y, width, height } = readRect(fn, 'rect', rect);
  const shape = [sum.rows - y - height, sum.cols - x - width];
  if (Math.min(x, y) < 0 || Math.min(width, height, ...shape) < 1) {
    const accepted = `non-empty and inside the ${sum.cols - 1}×${sum.rows - 1} image`;
    throw argumentError(fn, 'rect', accepted, `${width}×${height} at (${x}, ${y})`);
  }
  checkOptions(fn, options);
  const dst = output(fn, sum, shape, makeType(CV_32F, sum.channels), options.dst);
  const reach = { x, y, width: sum.cols - x, height: sum.rows - y };
  windowDeviationKernel.run([sum.roi(reach), squares.roi(reach), dst], options);
  return dst;
}

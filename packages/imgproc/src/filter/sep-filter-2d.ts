import type { InputArray, Mat } from '@cv/core';
import { argumentError, inputImage } from '@cv/core/internal';
import {
  FILTERABLE,
  type LinearFilterOptions,
  outputOfDepth,
  readAnchor,
  readBorderType,
  readDelta,
  readKernel,
} from './arguments.js';
import { separableFilterKernel } from './kernels.js';

/**
 * Correlates the rows with `kernelX` and the columns with `kernelY`, each a list of weights. `src`
 * and `ddepth` (-1 keeps the depth) may be CV_8U, CV_16U, CV_16S, CV_32F or CV_64F.
 */
export function sepFilter2D(
  src: InputArray,
  ddepth: number,
  kernelX: InputArray,
  kernelY: InputArray,
  options: LinearFilterOptions = {},
): Mat {
  const fn = 'sepFilter2D';
  const image = inputImage(fn, 'src', src, FILTERABLE);
  const x = readWeights(fn, 'kernelX', kernelX);
  const y = readWeights(fn, 'kernelY', kernelY);
  const dst = outputOfDepth(fn, image, ddepth, options);
  const anchor = readAnchor(fn, options.anchor, x.total(), y.total());
  const delta = readDelta(fn, options);
  const border = readBorderType(fn, options);
  separableFilterKernel.run([image, dst, x, y, anchor.x, anchor.y, delta, border], options);
  return dst;
}

function readWeights(fn: string, name: string, value: unknown): Mat {
  const kernel = readKernel(fn, name, value);
  if (kernel.rows === 1 || kernel.cols === 1) return kernel;
  throw argumentError(fn, name, 'one row or one column', kernel.shape.join('×'), 'BAD_SIZE');
}

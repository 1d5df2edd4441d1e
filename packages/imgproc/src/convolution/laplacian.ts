import { add, CV_32F, CV_64F, type InputArray, type Mat } from '@cv/core';
import { checkNumber, inputImage, makeType } from '@cv/core/internal';
import {
  asKernel,
  FILTERABLE,
  outputOfDepth,
  readBorderType,
  readDelta,
} from '../filter/arguments.js';
import { checkAperture, derivativeWeights } from '../filter/deriv-kernels.js';
import { type DerivativeOptions, Sobel } from '../filter/sobel.js';
import { inSteps } from '../filter/steps.js';
import { correlateKernel } from './kernels.js';

/** Up to this side, one pass over a square is faster than two separable ones. */
const MAX_SQUARE = 5;

/** The options of {@link Laplacian}. */
export interface LaplacianOptions extends DerivativeOptions {
  /** The window's side: odd and up to 31. 1 reads only the four nearest pixels. Default: 1. */
  ksize?: number;
}

/**
 * The sum of the second derivatives along the rows and down the columns. `src` and `ddepth` (-1
 * keeps the depth) may be CV_8U, CV_16U, CV_16S, CV_32F or CV_64F.
 */
export function Laplacian(src: InputArray, ddepth: number, options: LaplacianOptions = {}): Mat {
  const fn = 'Laplacian';
  const image = inputImage(fn, 'src', src, FILTERABLE);
  const dst = outputOfDepth(fn, image, ddepth, options);
  const ksize = checkAperture(fn, 'ksize', options.ksize ?? 1, false);
  const scale = checkNumber(fn, 'scale', options.scale ?? 1);
  const delta = readDelta(fn, options);
  const borderType = readBorderType(fn, options);

  if (ksize <= MAX_SQUARE) {
    const square = squareKernel(ksize, scale);
    const centre = square.cols >> 1;
    correlateKernel.run([image, dst, square, centre, centre, delta, borderType], options);
    return dst;
  }
  return inSteps(fn, { stream: options.stream, source: image }, (scope) => {
    const { stream } = options;
    const depth = image.depth === CV_64F || dst.depth === CV_64F ? CV_64F : CV_32F;
    const part = () => {
      const temporary = scope.temporary(image.shape, makeType(depth, image.channels));
      return { ksize, scale, borderType, stream, dst: temporary };
    };
    const alongX = Sobel(scope.keep(image), depth, 2, 0, { ...part(), delta });
    const alongY = Sobel(image, depth, 0, 2, part());
    return add(alongX, alongY, { dst, dtype: dst.depth, stream });
  });
}

function squareKernel(ksize: number, scale: number): Mat {
  const bend = derivativeWeights(2, ksize);
  const smooth = ksize === 1 ? [0, 1, 0] : derivativeWeights(0, ksize);
  const weights: number[] = [];
  for (let y = 0; y < bend.length; y++) {
    for (let x = 0; x < bend.length; x++) {
      weights.push(scale * (bend[x] * smooth[y] + smooth[x] * bend[y]));
    }
  }
  return asKernel(weights, bend.length);
}

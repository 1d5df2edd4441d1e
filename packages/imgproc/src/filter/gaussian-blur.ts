import { CV_8U, type InputArray, type Mat, type SizeLike } from '@cv/core';
import {
  argumentError,
  checkNumber,
  inputImage,
  outputLike,
  readSize,
  roundHalfEven,
} from '@cv/core/internal';
import {
  asKernel,
  checkWindow,
  FILTERABLE,
  type FilterOptions,
  readBorderType,
} from './arguments.js';
import { gaussianWeights, roundWeights } from './gaussian-kernel.js';
import { separableFilterKernel } from './kernels.js';

/** The options of {@link GaussianBlur}. */
export interface GaussianBlurOptions extends FilterOptions {
  /** The standard deviation down the columns, in pixels. Default, and for 0: `sigmaX`. */
  sigmaY?: number;
}

/**
 * Blurs with a Gaussian of standard deviation `sigmaX`, in pixels. The sides of `ksize` are odd; a
 * side of 0 follows from its sigma, and a sigma of 0 from its side. It takes CV_8U, CV_16U, CV_16S,
 * CV_32F and CV_64F with any number of channels.
 */
export function GaussianBlur(
  src: InputArray,
  ksize: SizeLike,
  sigmaX: number,
  options: GaussianBlurOptions = {},
): Mat {
  const fn = 'GaussianBlur';
  const image = inputImage(fn, 'src', src, FILTERABLE);
  const size = readSize(fn, 'ksize', ksize);
  checkNumber(fn, 'sigmaX', sigmaX);
  const dst = outputLike(fn, image, options);
  const givenY = checkNumber(fn, 'sigmaY', options.sigmaY ?? 0);
  const sigmaY = givenY > 0 ? givenY : sigmaX;
  const border = readBorderType(fn, options);

  const bytes = image.depth === CV_8U;
  const width = size.width || sideFor(sigmaX, bytes);
  const height = size.height || sideFor(sigmaY, bytes);
  checkWindow(fn, 'ksize', width, height);
  if (width % 2 === 0 || height % 2 === 0) {
    const accepted = 'odd and positive, or 0 with a positive sigma';
    throw argumentError(fn, 'ksize', accepted, `${size.width}×${size.height}`);
  }

  const x = kernelFor(width, sigmaX, bytes);
  const y = kernelFor(height, sigmaY, bytes);
  separableFilterKernel.run([image, dst, x, y, width >> 1, height >> 1, 0, border], options);
  return dst;
}

/** The odd side that reaches 3 sigmas for bytes, and 4 for finer values; 0 if there is no sigma. */
function sideFor(sigma: number, bytes: boolean): number {
  if (sigma <= 0) return 0;
  const side = roundHalfEven(sigma * (bytes ? 6 : 8) + 1);
  return side % 2 === 0 ? side + 1 : side;
}

/** Video blurs every frame alike, so the last kernel is kept. */
let last: { side: number; sigma: number; bytes: boolean; kernel: Mat } | undefined;

function kernelFor(side: number, sigma: number, bytes: boolean): Mat {
  if (last?.side !== side || last.sigma !== sigma || last.bytes !== bytes) {
    const weights = gaussianWeights(side, sigma);
    last = { side, sigma, bytes, kernel: asKernel(bytes ? roundWeights(weights) : weights) };
  }
  return last.kernel;
}

import { CV_32F, type InputArray, type Mat } from '@cv/core';
import { checkNumber, checkOptions, inputImage, makeType, outputLike } from '@cv/core/internal';
import { type FilterOptions, readBorderType } from '../filter/arguments.js';
import { checkAperture } from '../filter/deriv-kernels.js';
import { checkBlockSize, GREY, Measure, type Response, writeResponse } from './response.js';

/**
 * The eigenvalues λ₁ ≥ λ₂ and unit eigenvectors of the gradients' covariance over a square of
 * `blockSize`, as six channels of CV_32F: λ₁, λ₂, x₁, y₁, x₂, y₂. `ksize` is the side of the Sobel
 * window. It takes CV_8UC1 and CV_32FC1.
 */
export function cornerEigenValsAndVecs(
  src: InputArray,
  blockSize: number,
  ksize: number,
  options: FilterOptions = {},
): Mat {
  const response = { measure: Measure.Eigensystem, blockSize, ksize, k: 0 };
  return measureCorners('cornerEigenValsAndVecs', src, response, options);
}

/** The options of {@link cornerMinEigenVal}. */
export interface CornerMinEigenValOptions extends FilterOptions {
  /** The side of the Sobel window. Default: 3. */
  ksize?: number;
}

/** The λ₂ of {@link cornerEigenValsAndVecs}, as CV_32FC1. It peaks at corners. */
export function cornerMinEigenVal(
  src: InputArray,
  blockSize: number,
  options: CornerMinEigenValOptions = {},
): Mat {
  const fn = 'cornerMinEigenVal';
  checkOptions(fn, options);
  const response = { measure: Measure.LeastEigenvalue, blockSize, ksize: options.ksize ?? 3, k: 0 };
  return measureCorners(fn, src, response, options);
}

/**
 * Harris's λ₁λ₂ − k(λ₁ + λ₂)², as CV_32FC1, for the eigenvalues of {@link cornerEigenValsAndVecs}.
 * It peaks at corners and is negative along edges. `k` is usually 0.04.
 */
export function cornerHarris(
  src: InputArray,
  blockSize: number,
  ksize: number,
  k: number,
  options: FilterOptions = {},
): Mat {
  return measureCorners(
    'cornerHarris',
    src,
    { measure: Measure.Harris, blockSize, ksize, k },
    options,
  );
}

function measureCorners(
  fn: string,
  src: InputArray,
  response: Omit<Response, 'border'>,
  options: FilterOptions,
): Mat {
  const image = inputImage(fn, 'src', src, GREY);
  checkBlockSize(fn, response.blockSize);
  checkAperture(fn, 'ksize', response.ksize);
  checkNumber(fn, 'k', response.k);
  const channels = response.measure === Measure.Eigensystem ? 6 : 1;
  const dst = outputLike(fn, image, options, makeType(CV_32F, channels));
  return writeResponse(image, dst, { ...response, border: readBorderType(fn, options) }, options);
}

import { CV_32F, CV_64F, Mat } from '@cv/core';
import { argumentError, checkFlag, checkInteger, checkOptions, describe } from '@cv/core/internal';

/** As a `ksize`, asks for Scharr's 3×3 first derivative, which depends less on direction. */
export const FILTER_SCHARR = -1;

const MAX_APERTURE = 31;

/** Returns the side of a Sobel window, or FILTER_SCHARR where `orScharr` allows it. */
export function checkAperture(fn: string, name: string, value: unknown, orScharr = true): number {
  if (typeof value === 'number' && value % 2 === 1 && value <= MAX_APERTURE) return value;
  if (orScharr && value === FILTER_SCHARR) return value;
  const accepted = `an odd number from 1 to ${MAX_APERTURE}${orScharr ? ', or FILTER_SCHARR' : ''}`;
  throw argumentError(fn, name, accepted, describe(value));
}

/** Checks that a window of `ksize` can take a derivative of these orders. */
export function checkOrders(fn: string, dx: number, dy: number, ksize: number): void {
  const most = ksize === FILTER_SCHARR ? 1 : Math.max(ksize - 1, 2);
  const order = checkInteger(fn, 'dx', dx, 0, most) + checkInteger(fn, 'dy', dy, 0, most);
  if (order === 1 || (order > 1 && ksize !== FILTER_SCHARR)) return;
  throw argumentError(fn, 'dx + dy', ksize === FILTER_SCHARR ? '1' : 'at least 1', String(order));
}

/** The whole weights along one axis: `order` differences, and as many sums as fill the window. */
export function derivativeWeights(order: number, ksize: number): number[] {
  if (ksize === FILTER_SCHARR) return order === 0 ? [3, 10, 3] : [-1, 0, 1];
  const size = order > 0 ? Math.max(ksize, 3) : ksize;
  const weights = [1];
  while (weights.length < size) {
    const sign = weights.length <= order ? -1 : 1;
    weights.push(0);
    for (let i = weights.length - 1; i >= 0; i--) {
      weights[i] = sign * weights[i] + (i > 0 ? weights[i - 1] : 0);
    }
  }
  return weights;
}

/** The options of {@link getDerivKernels}. */
export interface DerivKernelsOptions {
  /** Whether to scale the weights so that they give the derivative itself. Default: false. */
  normalize?: boolean;
  /** `CV_32F` or `CV_64F`. Default: `CV_32F`. */
  ktype?: typeof CV_32F | typeof CV_64F;
}

/** What {@link getDerivKernels} returns: two columns of weights for `sepFilter2D`. */
export interface DerivKernels {
  kx: Mat;
  ky: Mat;
}

/** The weights with which `Sobel` takes a derivative of orders `dx` and `dy`. */
export function getDerivKernels(
  dx: number,
  dy: number,
  ksize: number,
  options: DerivKernelsOptions = {},
): DerivKernels {
  const fn = 'getDerivKernels';
  checkOrders(fn, dx, dy, checkAperture(fn, 'ksize', ksize));
  checkOptions(fn, options);
  const depth = checkFlag(fn, 'ktype', options.ktype ?? CV_32F, { CV_32F, CV_64F });
  const column = (order: number) => {
    const weights = derivativeWeights(order, ksize);
    const gain = ksize === FILTER_SCHARR ? 32 ** (1 - order) : 2 ** (weights.length - order - 1);
    return Mat.from(options.normalize ? weights.map((weight) => weight / gain) : weights, depth);
  };
  return { kx: column(dx), ky: column(dy) };
}

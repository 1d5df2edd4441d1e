import { type InputArray, Mat } from '@cv/core';
import { checkInteger, checkNumber, checkOptions } from '@cv/core/internal';
import { checkResolution, countAngles, inputHoughImage } from './accumulator.js';
import { houghLinesKernel } from './kernels.js';

/** The options of {@link HoughLines}. */
export interface HoughLinesOptions {
  /** Divides `rho`, for a finer search. Default: 0, which is taken as 1. */
  srn?: number;
  /** Divides `theta`, likewise. */
  stn?: number;
  /** The first angle to try, in radians. Default: 0. */
  minTheta?: number;
  /** The limit of the angles to try, in radians. Default: π. */
  maxTheta?: number;
  /** Gives each pixel as many votes as its value, in place of one. Default: false. */
  useEdgeval?: boolean;
}

/**
 * Finds the lines through more than `threshold` non-zero pixels of a CV_8UC1 edge image, in steps
 * of `rho` pixels and `theta` radians.
 *
 * It returns N×1 CV_32FC2, strongest first: the ρ and θ of each line x cos θ + y sin θ = ρ.
 */
export function HoughLines(
  image: InputArray,
  rho: number,
  theta: number,
  threshold: number,
  options: HoughLinesOptions = {},
): Mat {
  const fn = 'HoughLines';
  const edges = inputHoughImage(fn, image);
  checkResolution(fn, rho, theta);
  checkInteger(fn, 'threshold', threshold, 0);
  checkOptions(fn, options);
  const fineRho = rho / Math.max(checkNumber(fn, 'srn', options.srn ?? 0, 0), 1);
  const fineTheta = theta / Math.max(checkNumber(fn, 'stn', options.stn ?? 0, 0), 1);
  const first = checkNumber(fn, 'minTheta', options.minTheta ?? 0, -2 * Math.PI, 2 * Math.PI);
  const last = checkNumber(fn, 'maxTheta', options.maxTheta ?? Math.PI, first, 2 * Math.PI);
  const angles = countAngles(fn, edges, fineRho, fineTheta, last - first);
  const weighted = Boolean(options.useEdgeval);
  const lines = houghLinesKernel.run([
    edges,
    fineRho,
    fineTheta,
    first,
    angles,
    threshold,
    weighted,
  ]);
  return Mat.wrap(lines, [lines.length / 2, 1], 2);
}

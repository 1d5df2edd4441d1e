import {
  BORDER_REPLICATE,
  CV_8U,
  CV_8UC1,
  CV_16S,
  type InputArray,
  type Mat,
  type OutputOptions,
} from '@cv/core';
import {
  checkFlag,
  checkNumber,
  checkOptions,
  inputImage,
  makeType,
  output,
} from '@cv/core/internal';
import { Sobel } from '../filter/sobel.js';
import { inSteps } from '../filter/steps.js';
import { cannyOfGradientsKernel, cannyOfImageKernel } from './kernels.js';

const ACCEPTED = { depths: [CV_8U], channels: [1, 2, 3, 4] } as const;
const APERTURES = { 3: 3, 5: 5, 7: 7 };

/** The options of {@link Canny}. */
export interface CannyOptions extends OutputOptions {
  /** OpenCV's name for `dst`. */
  edges?: Mat | null;
  /** The side of the Sobel window: 3, 5 or 7. Default: 3. */
  apertureSize?: number;
  /** Whether a gradient's magnitude is its length, rather than |dx| + |dy|. Default: false. */
  L2gradient?: boolean;
}

/**
 * Finds edges one pixel wide, as 255 in a CV_8UC1 image of 0. An edge starts where the gradient's
 * magnitude is above the larger threshold, and goes on while it is above the smaller. It takes CV_8U
 * with up to 4 channels, of which the steepest counts.
 */
export function Canny(
  image: InputArray,
  threshold1: number,
  threshold2: number,
  options: CannyOptions = {},
): Mat {
  const fn = 'Canny';
  const src = inputImage(fn, 'image', image, ACCEPTED);
  checkNumber(fn, 'threshold1', threshold1);
  checkNumber(fn, 'threshold2', threshold2);
  checkOptions(fn, options);
  const ksize = checkFlag(fn, 'apertureSize', options.apertureSize ?? 3, APERTURES);
  const dst = output(fn, src, src.shape, CV_8UC1, options.dst ?? options.edges);

  const squared = Boolean(options.L2gradient);
  // The widest window's gradients need scaling to fit in 16 bits.
  const scale = ksize === 7 ? 1 / 16 : 1;
  const level = (threshold: number) => (scale * Math.max(threshold, 0)) ** (squared ? 2 : 1);
  const low = level(Math.min(threshold1, threshold2));
  const high = level(Math.max(threshold1, threshold2));

  if (ksize === 3 && src.channels === 1) {
    cannyOfImageKernel.run([src, dst, low, high, squared], options);
    return dst;
  }
  return inSteps(fn, options, (scope) => {
    const derivative = (dx: number, dy: number) =>
      Sobel(scope.keep(src), CV_16S, dx, dy, {
        ksize,
        scale,
        borderType: BORDER_REPLICATE,
        dst: scope.temporary(src.shape, makeType(CV_16S, src.channels)),
        stream: options.stream,
      });
    cannyOfGradientsKernel.run(
      [derivative(1, 0), derivative(0, 1), dst, low, high, squared],
      options,
    );
    return dst;
  });
}

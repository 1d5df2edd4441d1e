import {
  BORDER_REPLICATE,
  CV_8U,
  CV_32F,
  type InputArray,
  Mat,
  type StreamOptions,
} from '@cv/core';
import { checkFlag, checkOptions, checkPositive, inputImage, output } from '@cv/core/internal';
import { MORPH_GRADIENT, morphologyEx, Sobel } from '@cv/imgproc';
import { inSteps } from '@cv/imgproc/internal';
import { ONE_FLOAT } from './history.js';
import { motionDirectionsKernel } from './kernels.js';

/** The options of {@link calcMotionGradient}. */
export interface MotionGradientOptions extends StreamOptions {
  /** Receives that result. */
  mask?: Mat | null;
  /** Receives that result. */
  orientation?: Mat | null;
  /** The side of each pixel's neighbourhood. Default: 3. */
  apertureSize?: 3 | 5 | 7;
}

/** What {@link calcMotionGradient} returns. */
export interface MotionGradient {
  /** CV_8U: 1 where there is a direction, and otherwise 0. */
  mask: Mat;
  /** CV_32F: the direction of motion, in degrees from 0 to 360, clockwise on the screen from +x. */
  orientation: Mat;
}

/**
 * The direction in which each pixel of a motion history moved. It counts only where the times in the
 * pixel's neighbourhood span between `delta1` and `delta2`, which leaves out edges and still areas.
 */
export function calcMotionGradient(
  mhi: InputArray,
  delta1: number,
  delta2: number,
  options: MotionGradientOptions = {},
): MotionGradient {
  const fn = 'calcMotionGradient';
  const history = inputImage(fn, 'mhi', mhi, ONE_FLOAT);
  const deltas = [checkPositive(fn, 'delta1', delta1), checkPositive(fn, 'delta2', delta2)];
  checkOptions(fn, options);
  const ksize = checkFlag(fn, 'apertureSize', options.apertureSize ?? 3, { 3: 3, 5: 5, 7: 7 });
  const result = (name: 'mask' | 'orientation', type: number) =>
    output(fn, history, history.shape, type, options[name], { name });
  const [mask, orientation] = [result('mask', CV_8U), result('orientation', CV_32F)];

  inSteps(fn, options, (scope) => {
    const step = () => ({
      stream: options.stream,
      borderType: BORDER_REPLICATE,
      dst: scope.temporary(history.shape, CV_32F),
    });
    const dx = Sobel(scope.keep(history), CV_32F, 1, 0, { ...step(), ksize });
    const dy = Sobel(history, CV_32F, 0, 1, { ...step(), ksize });
    const spread = morphologyEx(history, MORPH_GRADIENT, Mat.ones([ksize, ksize]), step());
    const bounds = [1e-4 * ksize * ksize, Math.min(...deltas), Math.max(...deltas)] as const;
    motionDirectionsKernel.run([dx, dy, spread, ...bounds, mask, orientation], options);
  });
  return { mask, orientation };
}

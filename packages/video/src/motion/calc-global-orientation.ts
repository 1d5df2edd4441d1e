import { type InputArray, minMaxLoc } from '@cv/core';
import {
  checkNumber,
  checkPositive,
  inputImage,
  ONE_BYTE,
  requireSameShape,
  withScope,
} from '@cv/core/internal';
import { calcHist } from '@cv/imgproc';
import { ONE_FLOAT } from './history.js';
import { meanTurnKernel } from './kernels.js';

const SECTORS = 12;

/**
 * The overall direction of motion, in degrees from 0 to 360, from what `calcMotionGradient` gave; pass
 * views for one region. It is the mean of the directions near the commonest one, with recent motion
 * weighing more. As in OpenCV, the latest time under `mask` stands in for `timestamp`. An empty mask
 * gives 0.
 */
export function calcGlobalOrientation(
  orientation: InputArray,
  mask: InputArray,
  mhi: InputArray,
  timestamp: number,
  duration: number,
): number {
  const fn = 'calcGlobalOrientation';
  const angles = inputImage(fn, 'orientation', orientation, ONE_FLOAT);
  const valid = inputImage(fn, 'mask', mask, ONE_BYTE);
  const history = inputImage(fn, 'mhi', mhi, ONE_FLOAT);
  requireSameShape(fn, 'mask', valid, 'orientation', angles);
  requireSameShape(fn, 'mhi', history, 'orientation', angles);
  checkNumber(fn, 'timestamp', timestamp);
  checkPositive(fn, 'duration', duration);
  return withScope(fn, (scope) => {
    for (const mat of [angles, valid, history]) scope.keep(mat);
    const counts = calcHist([angles], [0], { histSize: [SECTORS], ranges: [0, 360], mask: valid });
    const base = (minMaxLoc(counts).maxLoc.y * 360) / SECTORS;
    const latest = minMaxLoc(history, { mask: valid }).maxVal;
    return (
      (base + meanTurnKernel.run([angles, valid, history, base, latest, duration]) + 360) % 360
    );
  });
}

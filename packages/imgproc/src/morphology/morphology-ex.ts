import { type InputArray, type Mat, min, subtract } from '@cv/core';
import {
  argumentError,
  checkFlag,
  inputImage,
  ONE_BYTE,
  outputLike,
  type Scope,
} from '@cv/core/internal';
import { FILTERABLE } from '../filter/arguments.js';
import { inSteps } from '../filter/steps.js';
import {
  MORPH_BLACKHAT,
  MORPH_CLOSE,
  MORPH_DILATE,
  MORPH_ERODE,
  MORPH_GRADIENT,
  MORPH_HITMISS,
  MORPH_OPEN,
  MORPH_TOPHAT,
  type MorphType,
} from './flags.js';
import { applyMorph, type Morph, type MorphologyOptions, readMorph } from './morph.js';

const OPERATIONS = {
  MORPH_ERODE,
  MORPH_DILATE,
  MORPH_OPEN,
  MORPH_CLOSE,
  MORPH_GRADIENT,
  MORPH_TOPHAT,
  MORPH_BLACKHAT,
  MORPH_HITMISS,
};

/**
 * Combines erosion and dilation by `kernel` as `op` says; null stands for a 3×3 square. It takes
 * CV_8U, CV_16U, CV_16S, CV_32F and CV_64F.
 */
export function morphologyEx(
  src: InputArray,
  op: MorphType,
  kernel: InputArray | null,
  options: MorphologyOptions = {},
): Mat {
  const fn = 'morphologyEx';
  checkFlag(fn, 'op', op, OPERATIONS);
  const image = inputImage(fn, 'src', src, op === MORPH_HITMISS ? ONE_BYTE : FILTERABLE);
  const dst = outputLike(fn, image, options);
  const morph = readMorph(fn, image, kernel, options);
  return inSteps(fn, { stream: options.stream, source: image }, (scope) => {
    const spare = () => scope.temporary(image.shape, image.type);
    const erode = (from: Mat, to = spare()) => applyMorph(morph, false, from, to);
    const dilate = (from: Mat, to = spare()) => applyMorph(morph, true, from, to);
    const difference = (a: Mat, b: Mat) => subtract(a, b, { dst, stream: options.stream });
    scope.keep(image);
    switch (op) {
      case MORPH_ERODE:
        return erode(image, dst);
      case MORPH_DILATE:
        return dilate(image, dst);
      case MORPH_OPEN:
        return dilate(erode(image), dst);
      case MORPH_CLOSE:
        return erode(dilate(image), dst);
      case MORPH_GRADIENT:
        return difference(dilate(image), erode(image));
      case MORPH_TOPHAT:
        return difference(image, dilate(erode(image)));
      case MORPH_BLACKHAT:
        return difference(erode(dilate(image)), image);
      default:
        return hitOrMiss(morph, scope, image, dst);
    }
  });
}

function hitOrMiss(morph: Morph, scope: Scope, image: Mat, dst: Mat): Mat {
  const {
    fn,
    values,
    options: { stream },
  } = morph;
  const other = values.find((value) => value !== 0 && Math.abs(value) !== 1);
  if (other !== undefined) {
    throw argumentError(fn, 'each value of kernel', '1, 0 or -1 for MORPH_HITMISS', String(other));
  }
  const spare = () => scope.temporary(image.shape, image.type);
  const inverse = () => subtract(255, image, { dst: spare(), stream });
  const fit = (sign: number, from: Mat, to: Mat) => {
    const points = values.map((value) => (value === sign ? 1 : 0));
    return applyMorph({ ...morph, values: points }, false, from, to);
  };
  if (!values.includes(-1)) return fit(1, image, dst);
  if (!values.includes(1)) return fit(-1, inverse(), dst);
  return min(fit(1, image, spare()), fit(-1, inverse(), spare()), { dst, stream });
}

import { checkFlag, checkOptions } from '../errors/arguments.js';
import type { Flag } from '../flags/flag.js';
import type { InputArray } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, output } from '../mat/output.js';
import { inputPlane } from './inputs.js';
import { flipKernel, transposeKernel } from './kernels.js';

/** How far {@link rotate} turns. */
export type RotateCode = Flag<'RotateCode'>;

/** The top row becomes the right column. */
export const ROTATE_90_CLOCKWISE: RotateCode = 0;
/** The top row becomes the bottom row, reversed. */
export const ROTATE_180: RotateCode = 1;
/** The top row becomes the left column. */
export const ROTATE_90_COUNTERCLOCKWISE: RotateCode = 2;

const CODES = { ROTATE_90_CLOCKWISE, ROTATE_180, ROTATE_90_COUNTERCLOCKWISE };

/** Turns a matrix of any type by a multiple of 90°. For other angles, see `warpAffine`. */
export function rotate(src: InputArray, rotateCode: RotateCode, options: OutputOptions = {}): Mat {
  const fn = 'rotate';
  const mat = inputPlane(fn, 'src', src);
  const isHalfTurn = checkFlag(fn, 'rotateCode', rotateCode, CODES) === ROTATE_180;
  const isClockwise = rotateCode === ROTATE_90_CLOCKWISE;
  checkOptions(fn, options);
  const dst = output(fn, mat, isHalfTurn ? mat.shape : [mat.cols, mat.rows], mat.type, options.dst);
  if (isHalfTurn) flipKernel.run([mat, dst, true, true], options);
  else transposeKernel.run([mat, dst, isClockwise, !isClockwise], options);
  return dst;
}

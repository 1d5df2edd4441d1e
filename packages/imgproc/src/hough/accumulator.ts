/** The limits that the Hough transforms share. */
import { CvError, type Mat } from '@cv/core';
import { argumentError, checkNumber, checkPositive } from '@cv/core/internal';
import { inputBinaryImage } from '../contours/binary-image.js';

const MAX_SIDE = 2 ** 20;
const MAX_CELLS = 2 ** 28;

export function inputHoughImage(fn: string, value: unknown): Mat {
  const image = inputBinaryImage(fn, 'image', value);
  if (Math.max(image.rows, image.cols) <= MAX_SIDE) return image;
  throw argumentError(fn, 'image', 'at most 2^20 pixels a side', `${image}`, 'LIMIT_EXCEEDED');
}

export function checkResolution(fn: string, rho: number, theta: number): void {
  checkNumber(fn, 'rho', checkPositive(fn, 'rho', rho), 0, MAX_SIDE);
  if (checkPositive(fn, 'theta', theta) <= 2 * Math.PI) return;
  throw argumentError(fn, 'theta', 'in radians, such as Math.PI / 180', String(theta));
}

/** The number of angles, `theta` apart, in a range; one that repeats the first is left out. */
export function countAngles(
  fn: string,
  image: Mat,
  rho: number,
  theta: number,
  range: number,
): number {
  const step = Math.fround(theta);
  const steps = Math.floor(range / step);
  const comesRound = steps > 0 && Math.abs(Math.PI - steps * step) < step / 2;
  const angles = comesRound ? steps : steps + 1;
  const cells = angles * Math.ceil((2 * (image.rows + image.cols) + 1) / rho);
  if (cells <= MAX_CELLS) return angles;
  const problem = `rho and theta must give at most 2^28 accumulator cells, got ${cells}`;
  throw new CvError('LIMIT_EXCEEDED', `${fn}: ${problem}`);
}

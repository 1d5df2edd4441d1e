import type { Mat } from '@cv/core';
import { argumentError, inputImage, MAX_INT, ONE_BYTE } from '@cv/core/internal';

/** Refuses an image whose pixels, with `margin` more on each side, cannot be numbered in 31 bits. */
export function requireCountable(fn: string, name: string, image: Mat, margin = 0): void {
  if ((image.rows + 2 * margin + 4) * (image.cols + margin + 64) <= MAX_INT) return;
  throw argumentError(fn, name, 'under 2^31 pixels, with margins', `${image}`, 'LIMIT_EXCEEDED');
}

/** Reads an image in which any byte but 0 is set, for a kernel that packs it into bits. */
export function inputBinaryImage(fn: string, name: string, value: unknown): Mat {
  const image = inputImage(fn, name, value, ONE_BYTE);
  requireCountable(fn, name, image);
  return image;
}

import { CV_8U, type Mat } from '@cv/core';
import { inputImage } from '@cv/core/internal';

/** Reads a photograph of a pattern: grey, BGR or BGRA, in bytes. */
export function inputPhotograph(fn: string, image: unknown): Mat {
  return inputImage(fn, 'image', image, { depths: [CV_8U], channels: [1, 3, 4] });
}

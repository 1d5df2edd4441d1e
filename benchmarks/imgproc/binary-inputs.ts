import { CV_8UC1, Mat } from '@cv/core';
import { THRESH_BINARY, threshold } from '@cv/imgproc';
import { photo } from '../harness/index.js';

/** The brighter half of a 1080p photograph. */
export const binaryPhoto = (): Mat => threshold(photo(CV_8UC1), 127, 255, THRESH_BINARY).dst;

function square(side: number, isSet: (x: number, y: number) => boolean): Mat {
  const pixels = new Uint8Array(side * side);
  for (let i = 0; i < pixels.length; i++)
    pixels[i] = isSet(i % side, Math.floor(i / side)) ? 255 : 0;
  return Mat.wrap(pixels, [side, side]);
}

/** The longest path that fits. */
export const spiral = (side = 1001): Mat =>
  square(side, (x, y) => {
    const ring = Math.min(x, y, side - 1 - x, side - 1 - y);
    return (ring % 2 === 0) !== (x === ring && y === ring + 1);
  });

/** The most runs, holes and components that fit. */
export const checkerboard = (side = 1001): Mat => square(side, (x, y) => (x + y) % 2 === 0);

// Binary images for the tests of shapes and segmentation.
import { Mat } from '../../packages/core/src/index.js';
import { random } from './inputs.js';

/** A one-channel image whose pixels are `valueAt(x, y)`, with true as 255. */
export function pattern([rows, cols], valueAt, type = 0) {
  const mat = Mat.zeros([rows, cols], type);
  const { data } = mat;
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < cols; x++) {
      const value = valueAt(x, y);
      data[y * cols + x] = value === true ? 255 : value;
    }
  }
  return mat;
}

/** Independent pixels, of which about the share `density` is set. */
export function speckle(shape, density = 0.5, seed = 1) {
  const next = random(seed);
  return pattern(shape, () => next() < density);
}

/** Smooth bands, with holes and islands in them. */
export const blobs = (shape, seed = 1) =>
  pattern(shape, (x, y) => {
    const height = Math.sin(x / 9 + seed) * Math.cos(y / 7 - seed) + Math.sin((x + 2 * y) / 23) / 2;
    return Math.sin(5 * height) > 0.1;
  });

/** One path a pixel wide, which winds from the top left corner to the middle of a square. */
export const spiral = (side) =>
  pattern([side, side], (x, y) => {
    const ring = Math.min(x, y, side - 1 - x, side - 1 - y);
    const isGate = x === ring && y === ring + 1;
    return (ring % 2 === 0) !== isGate;
  });

export const checkerboard = (shape) => pattern(shape, (x, y) => (x + y) % 2 === 0);

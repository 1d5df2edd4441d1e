// Neighbourhood filters by their definition, one pixel at a time.
import fc from 'fast-check';
import { Mat } from '../../packages/core/src/index.js';
import { makeType, saturate } from '../../packages/core/src/internal.js';
import { packed } from './inputs.js';

/** CV_8U, CV_16U, CV_16S, CV_32F and CV_64F, with one to five channels. */
export const filterTypes = fc
  .tuple(fc.constantFrom(0, 0, 2, 3, 5, 6), fc.constantFrom(1, 1, 2, 3, 4, 5))
  .map(([depth, channels]) => makeType(depth, channels));

/** Windows with any anchor and any border. */
export const windowsUpTo = (maxWidth, maxHeight = maxWidth) =>
  fc
    .tuple(fc.nat(maxWidth - 1), fc.nat(maxHeight - 1), fc.nat(999), fc.nat(999), fc.nat(4))
    .map(([right, bottom, x, y, borderType]) => ({
      width: right + 1,
      height: bottom + 1,
      anchor: [x % (right + 1), y % (bottom + 1)],
      borderType,
    }));

/** Where a position is found in the image, or -1 in a constant border. */
function fold(position, length, borderType) {
  if (position >= 0 && position < length) return position;
  if (borderType === 0) return -1;
  if (borderType === 1 || length === 1) return position < 0 ? 0 : length - 1;
  if (borderType === 3) return fold(position - Math.sign(position) * length, length, 3);
  const skip = borderType === 4 ? 1 : 0;
  return fold(
    position < 0 ? skip - 1 - position : 2 * length - 1 - skip - position,
    length,
    borderType,
  );
}

/** `combine(values)` of each channel under the window, row by row, saturated to `depth`. */
export function filterNaively(src, window, combine, { depth = src.depth, outside = 0 } = {}) {
  const { width, height, anchor = [width >> 1, height >> 1], borderType } = window;
  const { rows, cols, channels } = src;
  const dst = Mat.zeros(src.shape, makeType(depth, channels));
  const [from, to] = [packed(src), dst.data];
  const places = (length, size, first) =>
    Array.from({ length: length + size }, (_, i) => fold(i - first, length, borderType));
  const [xs, ys] = [places(cols, width, anchor[0]), places(rows, height, anchor[1])];
  const values = new Float64Array(width * height);
  for (let i = 0; i < to.length; i++) {
    const pixel = Math.floor(i / channels);
    const [top, left] = [Math.floor(pixel / cols), pixel % cols];
    for (let y = 0, k = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const row = ys[top + y];
        const col = xs[left + x];
        values[k++] =
          row < 0 || col < 0 ? outside : from[(row * cols + col) * channels + (i % channels)];
      }
    }
    to[i] = saturate(combine(values), depth);
  }
  return dst;
}

/** For `filterNaively`: the sum of the values times `weights`, plus `delta`. */
export const weighted =
  (weights, delta = 0) =>
  (values) => {
    let sum = delta;
    for (let i = 0; i < values.length; i++) sum += values[i] * weights[i];
    return sum;
  };

/** How near a result in `depth` is to the exact one, when its sums are floats. */
export const roundingOf = (depth) =>
  depth < 5 ? { tolerance: 1 } : { relative: depth === 5 ? 1e-5 : 1e-12 };

import type { Point } from '../geometry/types.js';
import type { Mat } from '../mat/mat.js';

/** The position of the element with this index, counted row by row; (-1, -1) for an index of -1. */
export function pointAt(mat: Mat, index: number): Point {
  const cols = mat.shape[mat.dims - 1];
  return index < 0 ? { x: -1, y: -1 } : { x: index % cols, y: Math.floor(index / cols) };
}

/** The same as an index for each dimension. */
export function indicesAt({ shape }: Mat, index: number): number[] {
  const indices = shape.map(() => -1);
  for (let i = shape.length - 1, rest = index; i >= 0 && index >= 0; i--) {
    indices[i] = rest % shape[i];
    rest = Math.floor(rest / shape[i]);
  }
  return indices;
}

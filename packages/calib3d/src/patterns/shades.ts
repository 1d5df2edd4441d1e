import type { Mat } from '@cv/core';

/** The grey level nearest to a position. Past the image's edges, they repeat. */
export type Shades = (x: number, y: number) => number;

/** The shades of a pyramid's `level`, by positions in an image that is `scale` times as large. */
export function shadesOf({ data, cols, rows, step }: Mat, scale: number): Shades {
  return (x, y) => {
    const column = Math.max(0, Math.min(Math.floor(x / scale + 0.5), cols - 1));
    const row = Math.max(0, Math.min(Math.floor(y / scale + 0.5), rows - 1));
    return data[row * step + column];
  };
}

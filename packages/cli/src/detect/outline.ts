import type { Mat, Rect } from '@cv/core';
import { rectangle } from '@cv/imgproc';

/** Draws a box around each object: green on black, to show on any background. */
export function outline(image: Mat, objects: readonly Rect[]): Mat {
  const thickness = Math.max(2, Math.round(Math.max(image.rows, image.cols) / 500));
  for (const { x, y, width, height } of objects) {
    const [from, to] = [
      { x, y },
      { x: x + width - 1, y: y + height - 1 },
    ];
    rectangle(image, from, to, [0, 0, 0], { thickness: thickness + 2 });
    rectangle(image, from, to, [80, 255, 80], { thickness });
  }
  return image;
}

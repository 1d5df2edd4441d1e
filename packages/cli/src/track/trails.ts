import type { Mat, Point } from '@cv/core';
import { circle, FILLED, LINE_AA, polylines } from '@cv/imgproc';
import { headOf, type Track } from './tracker.js';

/** Positions are drawn in sixteenths of a pixel. */
const SHIFT = 4;
const fixed = ({ x, y }: Point) => ({
  x: Math.round(x * 2 ** SHIFT),
  y: Math.round(y * 2 ** SHIFT),
});

export function drawTrails(image: Mat, tracks: readonly Track[]): void {
  const thickness = Math.max(1, Math.round(Math.max(image.rows, image.cols) / 900));
  const pen = { lineType: LINE_AA, shift: SHIFT };
  const trails = tracks.map(({ trail }) => trail.map(fixed));
  polylines(image, trails, false, [80, 255, 80], { ...pen, thickness });
  for (const head of tracks.map(headOf)) {
    circle(image, fixed(head), (1 + thickness) << SHIFT, [60, 60, 255], {
      ...pen,
      thickness: FILLED,
    });
  }
}

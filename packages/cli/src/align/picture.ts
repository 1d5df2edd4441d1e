import type { Mat } from '@cv/core';
import { DRAW_MATCHES_FLAGS_NOT_DRAW_SINGLE_POINTS, drawMatches } from '@cv/features2d';
import { LINE_AA, polylines } from '@cv/imgproc';
import type { Location } from './locate.js';

const GREEN = [80, 255, 0];
/** Drawing takes 32-bit coordinates, and a corner near the horizon can lie much farther out. */
const FAR = 2 ** 30;

/** Both photographs side by side, with the inlier matches and the outline of `a` on `b`. */
export function drawLocation(a: Mat, b: Mat, { keypoints, inliers, outline }: Location): Mat {
  const picture = drawMatches(a, keypoints[0], b, keypoints[1], inliers, {
    flags: DRAW_MATCHES_FLAGS_NOT_DRAW_SINGLE_POINTS,
  });
  const pixel = (position: number): number => Math.round(Math.max(-FAR, Math.min(FAR, position)));
  const corners = outline.map(({ x, y }) => ({ x: pixel(x), y: pixel(y) }));
  const thickness = Math.max(3, Math.round(Math.max(b.cols, b.rows) / 300));
  polylines(picture.roi([a.cols, 0, b.cols, b.rows]), [corners], true, GREEN, {
    thickness,
    lineType: LINE_AA,
  });
  return picture;
}

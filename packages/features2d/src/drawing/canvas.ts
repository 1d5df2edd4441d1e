import { CV_8UC3, Mat } from '@cv/core';
import { argumentError, describe, output, requireType } from '@cv/core/internal';
import { toBgr } from '@cv/imgproc/internal';
import { PICTURE } from '../keypoints/input.js';
import {
  DRAW_MATCHES_FLAGS_DRAW_OVER_OUTIMG,
  DRAW_MATCHES_FLAGS_DRAW_RICH_KEYPOINTS,
  DRAW_MATCHES_FLAGS_NOT_DRAW_SINGLE_POINTS,
} from './flags.js';

export const FLAGS = {
  DRAW_MATCHES_FLAGS_DRAW_OVER_OUTIMG,
  DRAW_MATCHES_FLAGS_NOT_DRAW_SINGLE_POINTS,
  DRAW_MATCHES_FLAGS_DRAW_RICH_KEYPOINTS,
};

/** The images side by side in BGR, in `given` if there is one; or `given` as it is, to draw over. */
export function canvasFor(
  fn: string,
  images: readonly Mat[],
  name: string,
  given: Mat | null | undefined,
  flags: number,
): Mat {
  const height = Math.max(...images.map(({ rows }) => rows));
  const width = images.reduce((sum, { cols }) => sum + cols, 0);
  if (flags & DRAW_MATCHES_FLAGS_DRAW_OVER_OUTIMG) {
    if (!(given instanceof Mat) || given.empty()) {
      throw argumentError(fn, name, 'the picture to draw over', describe(given));
    }
    requireType(fn, name, given, PICTURE);
    if (given.rows >= height && given.cols >= width) return given;
    throw argumentError(fn, name, `at least ${height}×${width}`, String(given), 'BAD_SIZE');
  }
  const canvas = output(fn, images[0], [height, width], CV_8UC3, given, { name });
  let x = 0;
  for (const image of images) {
    const part = canvas.colRange(x, x + image.cols);
    toBgr(fn, image).copyTo(part.rowRange(0, image.rows));
    part.rowRange(image.rows, height).setTo(0);
    x += image.cols;
  }
  return canvas;
}

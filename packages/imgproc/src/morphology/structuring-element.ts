import { CV_8UC1, Mat, type PointLike, type SizeLike } from '@cv/core';
import { checkFlag, checkOptions, readSize, roundHalfEven } from '@cv/core/internal';
import { checkWindow, readAnchor } from '../filter/arguments.js';
import { MORPH_CROSS, MORPH_DIAMOND, MORPH_ELLIPSE, MORPH_RECT, type MorphShape } from './flags.js';

const SHAPES = { MORPH_RECT, MORPH_CROSS, MORPH_ELLIPSE, MORPH_DIAMOND };

/** The options of {@link getStructuringElement}. */
export interface StructuringElementOptions {
  /** Where the arms of `MORPH_CROSS` meet. Default, and for -1: the centre. */
  anchor?: PointLike;
}

/** A CV_8UC1 matrix of `ksize` that is 1 within `shape` and 0 elsewhere, for `erode` and its kin. */
export function getStructuringElement(
  shape: MorphShape,
  ksize: SizeLike,
  options: StructuringElementOptions = {},
): Mat {
  const fn = 'getStructuringElement';
  checkFlag(fn, 'shape', shape, SHAPES);
  const { width, height } = readSize(fn, 'ksize', ksize, 1);
  checkWindow(fn, 'ksize', width, height);
  checkOptions(fn, options);
  const anchor = readAnchor(fn, options.anchor, width, height);
  const element = Mat.zeros([height, width], CV_8UC1);
  const centre = shape === MORPH_CROSS ? anchor.x : width >> 1;
  for (let y = 0; y < height; y++) {
    const reach =
      shape === MORPH_CROSS ? (y === anchor.y ? width : 0) : reachOf(shape, width, height, y);
    const [start, end] = [Math.max(centre - reach, 0), Math.min(centre + reach + 1, width)];
    element.data.fill(1, y * width + start, y * width + end);
  }
  return element;
}

/** How far row `y` of a shape extends to each side of its centre. */
function reachOf(shape: MorphShape, width: number, height: number, y: number): number {
  if (shape === MORPH_RECT) return width;
  const radius = height >> 1;
  const dy = y - radius;
  if (shape === MORPH_DIAMOND) return radius - Math.abs(dy);
  if (radius === 0) return 0;
  return roundHalfEven((width >> 1) * Math.sqrt((radius * radius - dy * dy) * (1 / radius ** 2)));
}

import { CV_32SC4, type InputArray, Mat, type PointLike } from '@cv/core';
import {
  checkFlag,
  checkInteger,
  checkOptions,
  Layout,
  MAX_INT,
  MIN_INT,
  readPixel,
} from '@cv/core/internal';
import { inputBinaryImage } from './binary-image.js';
import {
  CHAIN_APPROX_NONE,
  CHAIN_APPROX_SIMPLE,
  CHAIN_APPROX_TC89_KCOS,
  CHAIN_APPROX_TC89_L1,
  type ContourApproximation,
  RETR_CCOMP,
  RETR_EXTERNAL,
  RETR_LIST,
  RETR_TREE,
  type RetrievalMode,
} from './flags.js';
import { findContoursKernel } from './kernels.js';

const MODES = { RETR_EXTERNAL, RETR_LIST, RETR_CCOMP, RETR_TREE };
const METHODS = {
  CHAIN_APPROX_NONE,
  CHAIN_APPROX_SIMPLE,
  CHAIN_APPROX_TC89_L1,
  CHAIN_APPROX_TC89_KCOS,
};

/** The options of {@link findContours}. */
export interface FindContoursOptions {
  /** Added to every point, such as the corner of the view that was searched. Default: none. */
  offset?: PointLike;
}

/** What {@link findContours} returns. */
export interface FoundContours {
  /** Each is N×1 CV_32SC2. They are views of one matrix; `clone()` sets one free. */
  contours: Mat[];
  /**
   * 1×N CV_32SC4: for each contour, the index of its next sibling, previous sibling, first child
   * and parent, or -1. It has no rows if there are no contours.
   */
  hierarchy: Mat;
}

/**
 * Traces the outlines and holes of the shapes in a CV_8UC1 image, where any value but 0 belongs to
 * a shape, and pixels that touch at a corner are connected. The image is not changed.
 */
export function findContours(
  image: InputArray,
  mode: RetrievalMode,
  method: ContourApproximation,
  options: FindContoursOptions = {},
): FoundContours {
  const fn = 'findContours';
  const binary = inputBinaryImage(fn, 'image', image);
  checkFlag(fn, 'mode', mode, MODES);
  checkFlag(fn, 'method', method, METHODS);
  checkOptions(fn, options);
  const { x, y } = readPixel(fn, 'offset', options.offset ?? [0, 0]);
  checkInteger(fn, 'offset.x', x, MIN_INT, MAX_INT - binary.cols);
  checkInteger(fn, 'offset.y', y, MIN_INT, MAX_INT - binary.rows);
  return unpack(findContoursKernel.run([binary, mode, method, x, y]));
}

/** The list holds the points, each contour's range of them, the links, and the count. */
function unpack(list: Int32Array): FoundContours {
  const count = list[list.length - 1];
  if (count === 0) return { contours: [], hierarchy: new Mat([0, 0], CV_32SC4) };
  const links = list.length - 1 - 4 * count;
  const ranges = links - 2 * count;
  const { storage, type, steps } = Mat.wrap(list.subarray(0, ranges), [ranges / 2, 1], 2);
  const contours: Mat[] = [];
  for (let i = ranges; i < links; i += 2) {
    const shape = [list[i + 1] - list[i], 1];
    contours.push(new Mat(new Layout(storage, list[i] * steps[0], type, shape, steps)));
  }
  return { contours, hierarchy: Mat.wrap(list.subarray(links, -1), [1, count], 4) };
}

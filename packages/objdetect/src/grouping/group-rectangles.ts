import type { Rect, RectLike } from '@cv/core';
import {
  argumentError,
  checkInteger,
  checkNumber,
  checkOptions,
  describe,
  readRect,
} from '@cv/core/internal';
import { clustersOf, DETECTOR_EPS } from './clusters.js';

/** The options of {@link groupRectangles}. */
export interface GroupRectanglesOptions {
  /** How far the edges of similar rectangles may lie apart, as a share of their size. Default: 0.2. */
  eps?: number;
}

/** What {@link groupRectangles} returns. */
export interface GroupedRectangles {
  /** The mean of each group. */
  rects: Rect[];
  /** The number of rectangles in each. */
  weights: number[];
}

/**
 * Merges rectangles of similar place and size. It drops groups of `groupThreshold` rectangles or
 * fewer, and those that lie inside a larger group. A threshold of 0 merges nothing.
 */
export function groupRectangles(
  rectList: readonly RectLike[],
  groupThreshold: number,
  options: GroupRectanglesOptions = {},
): GroupedRectangles {
  const fn = 'groupRectangles';
  if (!Array.isArray(rectList)) {
    throw argumentError(fn, 'rectList', 'a list of rectangles', describe(rectList));
  }
  checkOptions(fn, options);
  const clusters = clustersOf(
    Array.from(rectList, (rect, i) => readRect(fn, `rectList[${i}]`, rect)),
    checkInteger(fn, 'groupThreshold', groupThreshold),
    checkNumber(fn, 'eps', options.eps ?? DETECTOR_EPS, 0),
  );
  return {
    rects: clusters.map(({ rect }) => rect),
    weights: clusters.map(({ members }) => members.length),
  };
}

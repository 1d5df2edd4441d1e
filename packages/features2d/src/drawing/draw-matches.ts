import type { DMatch, InputArray, KeyPoint, Mat, ScalarLike } from '@cv/core';
import {
  argumentError,
  checkBits,
  checkInteger,
  checkOptions,
  describe,
  inputImage,
  inputMat,
  valuesOf,
  withScope,
} from '@cv/core/internal';
import { PICTURE, readKeypoints } from '../keypoints/input.js';
import type { KeyPointLike } from '../keypoints/interfaces.js';
import { canvasFor, FLAGS } from './canvas.js';
import {
  DRAW_MATCHES_FLAGS_DRAW_RICH_KEYPOINTS,
  DRAW_MATCHES_FLAGS_NOT_DRAW_SINGLE_POINTS,
  type DrawMatchesFlags,
} from './flags.js';
import { colours, Pen } from './pen.js';

/** The options of {@link drawMatches}. */
export interface DrawMatchesOptions {
  /** Receives the picture: CV_8UC3, as wide as both images and as high as the higher. */
  outImg?: Mat | null;
  /** The colour of matches. Default: another for each. */
  matchColor?: ScalarLike;
  /** The colour of keypoints that have no match. Default: another for each. */
  singlePointColor?: ScalarLike;
  /** A value for each match, such as `findHomography`'s mask: those with 0 or false are left out. */
  matchesMask?: InputArray | readonly (boolean | readonly boolean[])[] | null;
  /** The width of the lines, in pixels. Default: 1. */
  matchesThickness?: number;
  /** Default: `DRAW_MATCHES_FLAGS_DEFAULT`. */
  flags?: DrawMatchesFlags;
}

const fn = 'drawMatches';

/**
 * Draws two 8-bit images side by side in BGR, with a line for each match: from `keypoints1[queryIdx]`
 * on the left to `keypoints2[trainIdx]` on the right. `matches` may also be the lists of `knnMatch`.
 */
export function drawMatches(
  img1: InputArray,
  keypoints1: readonly KeyPointLike[],
  img2: InputArray,
  keypoints2: readonly KeyPointLike[],
  matches: readonly DMatch[] | readonly (readonly DMatch[])[],
  options: DrawMatchesOptions = {},
): Mat {
  checkOptions(fn, options);
  const [left, right] = [
    inputImage(fn, 'img1', img1, PICTURE),
    inputImage(fn, 'img2', img2, PICTURE),
  ];
  const flags = checkBits(fn, 'flags', options.flags ?? 0, FLAGS);
  const thickness = checkInteger(fn, 'matchesThickness', options.matchesThickness ?? 1, 1);
  const matchColour = colours(fn, 'matchColor', options.matchColor);
  const singleColour = colours(fn, 'singlePointColor', options.singlePointColor);
  const [queries, trains] = [
    readKeypoints(fn, 'keypoints1', keypoints1),
    readKeypoints(fn, 'keypoints2', keypoints2),
  ];
  const moved = (keypoint: KeyPoint): KeyPoint => ({
    ...keypoint,
    pt: { x: keypoint.pt.x + left.cols, y: keypoint.pt.y },
  });
  const pairs = chosenMatches(matches, options.matchesMask).map((match) => [
    queries[checkInteger(fn, 'the queryIdx of each match', match?.queryIdx, 0, queries.length - 1)],
    moved(
      trains[checkInteger(fn, 'the trainIdx of each match', match.trainIdx, 0, trains.length - 1)],
    ),
  ]);

  return withScope(fn, (scope) => {
    const canvas = scope.keep(canvasFor(fn, [left, right], 'outImg', options.outImg, flags));
    const pen = new Pen(canvas, (flags & DRAW_MATCHES_FLAGS_DRAW_RICH_KEYPOINTS) !== 0);
    if (!(flags & DRAW_MATCHES_FLAGS_NOT_DRAW_SINGLE_POINTS)) {
      for (const [i, keypoint] of [...queries, ...trains.map(moved)].entries()) {
        pen.mark(keypoint, singleColour(i));
      }
    }
    for (const [i, [from, to]] of pairs.entries()) {
      const colour = matchColour(i);
      pen.mark(from, colour);
      pen.mark(to, colour);
      pen.line(from.pt, to.pt, colour, thickness);
    }
    return canvas;
  });
}

const asNumber = (value: unknown): unknown => (typeof value === 'boolean' ? Number(value) : value);

function chosenMatches(matches: unknown, mask: DrawMatchesOptions['matchesMask']): DMatch[] {
  if (!Array.isArray(matches)) throw argumentError(fn, 'matches', 'a list', describe(matches));
  const all: DMatch[] = matches.flat();
  const values = mask
    ? valuesOf(inputMat(fn, 'matchesMask', Array.isArray(mask) ? mask.flat().map(asNumber) : mask))
    : [];
  if (values.length === 0) return all;
  if (values.length === all.length) return all.filter((_, i) => values[i] !== 0);
  throw argumentError(
    fn,
    'matchesMask',
    `${all.length} values, one for each match`,
    `${values.length}`,
    'BAD_SIZE',
  );
}

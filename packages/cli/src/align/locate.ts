import { findHomography, RANSAC } from '@cv/calib3d';
import {
  type DMatch,
  type KeyPoint,
  type Mat,
  type Point,
  perspectiveTransform,
  toPoints,
} from '@cv/core';
import { BFMatcher, type FeatureDetectorName, type Features } from '@cv/features2d';
import { Failure } from '../output/failure.js';
import type { Stopwatch } from '../output/stopwatch.js';
import { type Describer, describerFor } from './describer.js';

/** A photograph, and what to call it in messages. */
export interface Photo {
  readonly name: string;
  readonly image: Mat;
  /** Its features, if they are known already. */
  readonly features?: Features;
}

/** Where one photograph lies in another, and the evidence. */
export interface Location {
  readonly keypoints: readonly [KeyPoint[], KeyPoint[]];
  readonly matches: DMatch[];
  readonly inliers: DMatch[];
  readonly homography: Mat;
  /** The first photograph's corners in the second, clockwise from the top left. */
  readonly outline: Point[];
}

/** A match counts if it is this much nearer than the next best (Lowe, 2004). */
const RATIO = 0.8;
/** Any four matches fit a homography, and between unrelated photographs a few more do by chance. */
const MIN_PLACES = 10;
/** Matches within a cell this many pixels wide are often one corner, found at several scales. */
const PLACE_SIZE = 8;

/** Finds `a` in `b`, or throws a Failure that says why not. */
export function locate(
  a: Photo,
  b: Photo,
  stopwatch: Stopwatch,
  detector: FeatureDetectorName = 'ORB',
): Location {
  const describer = describerFor(detector);
  const [from, to] = [describe(describer, a), describe(describer, b)];
  stopwatch.lap('features');

  const matches = new BFMatcher({ normType: describer.normType })
    .knnMatch(from.descriptors, to.descriptors, 2)
    .filter(([best, next]) => best.distance < RATIO * next.distance)
    .map(([best]) => best);
  stopwatch.lap('matching');

  const notFound = (reason: string) =>
    new Failure(`align: cannot find ${a.name} in ${b.name}: ${reason}`);
  if (matches.length < MIN_PLACES) throw notFound(`only ${matches.length} features match`);
  const pairs = matches.map(({ queryIdx, trainIdx }) => [
    from.keypoints[queryIdx],
    to.keypoints[trainIdx],
  ]);
  const [source, target] = [pairs.map(([p]) => p.pt), pairs.map(([, q]) => q.pt)];
  // A keypoint's position is uncertain in proportion to its size.
  const weights = pairs.map(([p, q]) => 1 / (p.size ** 2 + q.size ** 2));
  const { H, mask } = findHomography(source, target, { method: RANSAC, weights });
  const agrees = mask.data;
  const agreeing = <T>(items: T[]): T[] => items.filter((_, i) => agrees[i]);
  if (!H || Math.min(countPlaces(agreeing(source)), countPlaces(agreeing(target))) < MIN_PLACES) {
    throw notFound(`too few of the ${matches.length} matches agree on a position`);
  }
  stopwatch.lap('homography');

  const { cols, rows } = a.image;
  const corners = [
    { x: 0, y: 0 },
    { x: cols, y: 0 },
    { x: cols, y: rows },
    { x: 0, y: rows },
  ];
  const outline = toPoints(perspectiveTransform(corners, H));
  return {
    keypoints: [from.keypoints, to.keypoints],
    matches,
    inliers: agreeing(matches),
    homography: H,
    outline,
  };
}

/** A photograph's features, or a Failure if it has too few to be found by. */
export function describe(describer: Describer, photo: Photo): Features {
  const { name, image, features = describer.describe(image) } = photo;
  const count = features.keypoints.length;
  if (count >= MIN_PLACES) return features;
  throw new Failure(`align: ${name} is blank, too smooth or too small: it has ${count} features`);
}

function countPlaces(points: readonly Point[]): number {
  return new Set(
    points.map(({ x, y }) => `${Math.floor(x / PLACE_SIZE)},${Math.floor(y / PLACE_SIZE)}`),
  ).size;
}

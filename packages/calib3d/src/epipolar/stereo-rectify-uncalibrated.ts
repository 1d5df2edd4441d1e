/** Hartley, "Theory and practice of projective rectification", 1999. */
import type { InputArray, Mat, SizeLike } from '@cv/core';
import { checkNumber, checkOptions, inputMatrix, readSize, roundHalfEven } from '@cv/core/internal';
import {
  applied,
  crossMatrix,
  dot,
  inverseOf,
  type Matrix3,
  plus,
  product,
  scaled,
  toMat,
  transposed,
  type Vector3,
} from '../camera/matrix3.js';
import { isDetermined } from '../robust/normal-equations.js';
import { type Frame, intoFrame, meanFrame, outOfFrame, readPairs } from '../robust/pairs.js';
import { nearestRankTwo } from './rank-two.js';

/** The options of {@link stereoRectifyUncalibrated}. */
export interface StereoRectifyUncalibratedOptions {
  /** Pairs farther than this many pixels from their epipolar lines are left out; 0 keeps all. Default: 5. */
  threshold?: number;
}

/** What {@link stereoRectifyUncalibrated} returns: a 3×3 CV_64F homography for each image. */
export type UncalibratedRectification =
  { success: true; H1: Mat; H2: Mat } | { success: false; H1: null; H2: null };

type Pair = readonly [Vector3, Vector3];

const fn = 'stereoRectifyUncalibrated';

/**
 * Homographies after which matching points of two views lie on the same row, from the fundamental
 * matrix alone. It fails if the pairs that agree with `F` are fewer than three or in a line, or if
 * an epipole lies among them, as when the camera moved forward.
 */
export function stereoRectifyUncalibrated(
  points1: InputArray,
  points2: InputArray,
  F: InputArray,
  imgSize: SizeLike,
  options: StereoRectifyUncalibratedOptions = {},
): UncalibratedRectification {
  checkOptions(fn, options);
  const sets = readPairs(fn, ['points1', points1, 2], ['points2', points2, 2], 3);
  const { matrix, epipole, balance } = nearestRankTwo(inputMatrix(fn, 'F', F, 3, 3));
  const { width, height } = readSize(fn, 'imgSize', imgSize, 1);
  const threshold = checkNumber(fn, 'threshold', options.threshold ?? 5, 0) || Infinity;

  const pairs = Array.from({ length: sets[0].rows }, (_, i): Pair => {
    const [first, second] = sets.map(({ data }) => [data[2 * i], data[2 * i + 1], 1]);
    return [first, second];
  }).filter((pair) => distanceFromLines(matrix, pair) <= threshold);

  const centre = [roundHalfEven((width - 1) / 2), roundHalfEven((height - 1) / 2)];
  const toward = epipole[2] > 0 ? epipole : scaled(epipole, -1);
  const H2 = sendToInfinity(toward, { centre, scale: 1 });
  // The last two rows of this put each point of the first image on the row of its match.
  const rows = product(H2, product(crossMatrix(toward), matrix));
  const H1 = withLeastDisparity(rows, H2, pairs, meanFrame(sets[0]));
  const isWhole = (h: Matrix3, side: number) => {
    const depths = pairs.map((pair) => applied(h, pair[side])[2]);
    return depths.every((depth) => depth * depths[0] > 0);
  };
  if (!(balance > 1e-14) || !H1 || !isWhole(H1, 0) || !isWhole(H2, 1)) {
    return { success: false, H1: null, H2: null };
  }
  return { success: true, H1: toMat(H1, 3), H2: toMat(H2, 3) };
}

function distanceFromLines(f: Matrix3, [first, second]: Pair): number {
  const [a, b] = [applied(f, first), applied(transposed(f), second)];
  return (
    Math.abs(dot(a, second)) / Math.sqrt(Math.min(a[0] ** 2 + a[1] ** 2, b[0] ** 2 + b[1] ** 2))
  );
}

/**
 * Turns the image about its centre, by a quarter turn at most, until the epipole is on the x axis,
 * and sends that to infinity in the way that is rigid at the centre.
 */
function sendToInfinity(epipole: Vector3, centred: Frame): Matrix3 {
  const [x, y, w] = applied(intoFrame(centred), epipole);
  const distance = (x < 0 ? -1 : 1) * Math.hypot(x, y);
  const [cos, sin, slope] = [x / distance, y / distance, -w / distance];
  const aboutCentre = [cos, sin, 0, -sin, cos, 0, slope * cos, slope * sin, 1];
  return product(outOfFrame(centred), product(aboutCentre, intoFrame(centred)));
}

/** Replaces the first row of `h` by the one that brings the pairs closest along x, if just one does. */
function withLeastDisparity(h: Matrix3, H2: Matrix3, pairs: Pair[], frame: Frame): Matrix3 | null {
  const normalise = intoFrame(frame);
  const hessian = [0, 0, 0, 0, 0, 0, 0, 0, 0];
  let gradient = [0, 0, 0];
  for (const [first, second] of pairs) {
    const p = scaled(applied(normalise, first), 1 / applied(h, first)[2]);
    const [x, , w] = applied(H2, second);
    for (let i = 0; i < 9; i++) hessian[i] += p[Math.floor(i / 3)] * p[i % 3];
    gradient = plus(gradient, p, x / w);
  }
  if (!isDetermined({ cost: 0, hessian, gradient })) return null;
  const row = applied(transposed(normalise), applied(inverseOf(hessian), gradient));
  return [...row, ...h.slice(3)];
}

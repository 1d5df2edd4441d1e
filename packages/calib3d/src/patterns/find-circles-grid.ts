import {
  absdiff,
  CMP_GT,
  compare,
  countNonZero,
  type InputArray,
  type KeyPoint,
  type Mat,
  type Point,
  type SizeLike,
} from '@cv/core';
import {
  argumentError,
  checkBits,
  checkOptions,
  describe,
  readPoint,
  readSize,
} from '@cv/core/internal';
import { SimpleBlobDetector } from '@cv/features2d';
import { GaussianBlur } from '@cv/imgproc';
import { inputPhotograph } from './arguments.js';
import {
  CALIB_CB_ASYMMETRIC_GRID,
  CALIB_CB_CLUSTERING,
  CALIB_CB_SYMMETRIC_GRID,
  type CirclesGridFlags,
} from './flags.js';
import { cellAt, latticesOf, type Neighbourhood } from './lattice.js';
import { type Basis, mostUpright, patternOf, placementsOf } from './placements.js';
import { areaOf, normOf, pointColumn, stepBetween } from './plane.js';

/** The options of {@link findCirclesGrid}. */
export interface FindCirclesGridOptions {
  /** `CALIB_CB_SYMMETRIC_GRID` or `CALIB_CB_ASYMMETRIC_GRID`. Default: the former. */
  flags?: CirclesGridFlags;
  /** Finds the circles. Default: a `SimpleBlobDetector` for dark ones, as large as can fit. */
  blobDetector?: {
    /** Gives a keypoint for each circle. */
    detect(image: Mat): readonly KeyPoint[];
  };
}

/** What {@link findCirclesGrid} returns. */
export interface FoundCirclesGrid {
  /** Whether the image shows a whole grid of just this size. */
  found: boolean;
  /** N×1 of CV_32FC2: the centres, row by row, or none if the grid was not found. */
  centers: Mat;
}

interface Circle extends Point {
  readonly size: number;
}

const fn = 'findCirclesGrid';
const FLAGS = { CALIB_CB_SYMMETRIC_GRID, CALIB_CB_ASYMMETRIC_GRID, CALIB_CB_CLUSTERING };

const isAlike = (a: Circle, b: Circle) =>
  Math.max(a.size, b.size) <= 1.6 * Math.min(a.size, b.size);

/** The two shortest steps that are not in line span the grid, though perhaps not along its rows. */
const CIRCLES: Neighbourhood<Circle> = {
  start(point, index) {
    const first = index.nearest(
      point,
      Infinity,
      (other) => other !== point && isAlike(point, other),
    );
    if (!first) return [];
    const step = stepBetween(point, first);
    const second = index.nearest(point, 5 * normOf(step), (other) => {
      const across = stepBetween(point, other);
      return (
        Math.abs(areaOf(step, across)) > 0.6 * normOf(step) * normOf(across) &&
        isAlike(point, other)
      );
    });
    return [first, second];
  },
  joins: isAlike,
};

/** In a grainy image, most values are further than this from those around them. */
const GRAIN_LEVELS = 2;

/** Grain frays the circles, and breaks every threshold into specks, each of which must be traced. */
function withoutGrain(photograph: Mat): Mat {
  const smooth = GaussianBlur(photograph, [9, 9], 1.5);
  const rough = compare(absdiff(photograph, smooth).reshape(1), GRAIN_LEVELS, CMP_GT);
  return countNonZero(rough) > rough.total() / 2 ? smooth : photograph;
}

/** Every pair of short steps that spans a lattice and keeps its handedness. */
function shortBases(): Basis[] {
  const steps = patternOf({ width: 5, height: 5 }, (x, y) => ({ x: x - 2, y: y - 2 }));
  return steps.flatMap((a) =>
    steps.filter((b) => areaOf(a, b) === 1).map((b): Basis => [cellAt(a.x, a.y), cellAt(b.x, b.y)]),
  );
}

/**
 * Finds the centres of a grid of circles in an 8-bit grey or colour image. `patternSize` counts the
 * circles in a row, and the rows. Circle j of row i is at (j, i) on a symmetric grid, and at
 * (2 j + i mod 2, i) on an asymmetric one. Where the grid looks the same when turned, it is taken to
 * be as upright as it can be.
 */
export function findCirclesGrid(
  image: InputArray,
  patternSize: SizeLike,
  options: FindCirclesGridOptions = {},
): FoundCirclesGrid {
  checkOptions(fn, options);
  const photograph = inputPhotograph(fn, image);
  const size = readSize(fn, 'patternSize', patternSize, 2);
  const flags = checkBits(fn, 'flags', options.flags ?? CALIB_CB_SYMMETRIC_GRID, FLAGS);
  if (flags & CALIB_CB_SYMMETRIC_GRID && flags & CALIB_CB_ASYMMETRIC_GRID) {
    throw argumentError(fn, 'flags', 'for a symmetric or an asymmetric grid', 'both');
  }
  const count = size.width * size.height;
  const detector =
    options.blobDetector ??
    new SimpleBlobDetector({ maxArea: Math.max(5000, photograph.total() / count) });
  if (typeof detector.detect !== 'function') {
    throw argumentError(fn, 'blobDetector', 'a detector of keypoints', describe(detector));
  }

  const searched = options.blobDetector ? photograph : withoutGrain(photograph);
  const circles = detector.detect(searched).map(({ pt, size }) => {
    const { x, y } = readPoint(fn, "each keypoint's pt", pt);
    return { x, y, size };
  });
  // An asymmetric grid is a square one, seen along its diagonals.
  const staggered = (x: number, y: number) => ({
    x: x + Math.ceil(y / 2),
    y: Math.floor(y / 2) - x,
  });
  for (const lattice of latticesOf(circles, CIRCLES)) {
    // A stray blob may be in line with the grid, but a further row means another grid.
    const strays = lattice.size - count;
    if (strays < 0 || strays >= Math.min(size.width, size.height) - 1) continue;
    const pattern = patternOf(
      size,
      flags & CALIB_CB_ASYMMETRIC_GRID ? staggered : (x, y) => ({ x, y }),
    );
    const grids = placementsOf(lattice, pattern, shortBases(), 8);
    if (grids.length > 0)
      return { found: true, centers: pointColumn(mostUpright(grids, size.width)) };
  }
  return { found: false, centers: pointColumn([]) };
}

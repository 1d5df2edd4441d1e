import { CV_8UC1, type InputArray, type Mat, minMaxLoc, type Size, type SizeLike } from '@cv/core';
import { checkBits, checkOptions, readSize, type Scope, withScope } from '@cv/core/internal';
import { erode, GaussianBlur, pyrDown } from '@cv/imgproc';
import { toGrey } from '@cv/imgproc/internal';
import { inputPhotograph } from './arguments.js';
import { type Centred, centreCorners } from './centre-corners.js';
import {
  CALIB_CB_ADAPTIVE_THRESH,
  CALIB_CB_FAST_CHECK,
  CALIB_CB_FILTER_QUADS,
  CALIB_CB_NORMALIZE_IMAGE,
  CALIB_CB_PLAIN,
  type ChessboardFlags,
} from './flags.js';
import {
  chessNeighbourhood,
  combined,
  findJunctions,
  type Junction,
  type Pass,
} from './junctions.js';
import { bodyOf, type Lattice, latticesOf } from './lattice.js';
import { mostUpright, patternOf, placementsOf, QUARTER_TURNS } from './placements.js';
import { pointColumn } from './plane.js';
import { shadesOf } from './shades.js';
import { Squares } from './squares.js';

/** The options of {@link findChessboardCorners}. */
export interface FindChessboardOptions {
  /** Default: `CALIB_CB_ADAPTIVE_THRESH | CALIB_CB_NORMALIZE_IMAGE`. */
  flags?: ChessboardFlags;
}

/** What {@link findChessboardCorners} returns. */
export interface FoundChessboard {
  /** Whether the image shows a whole board of just this size. */
  found: boolean;
  /**
   * N×1 of CV_32FC2: the corners, row by row. If the board was not found, they are those of the
   * largest piece of one, roughly, in no order and perhaps with strays; or none.
   */
  corners: Mat;
}

const fn = 'findChessboardCorners';
const FLAGS = {
  CALIB_CB_ADAPTIVE_THRESH,
  CALIB_CB_NORMALIZE_IMAGE,
  CALIB_CB_FILTER_QUADS,
  CALIB_CB_FAST_CHECK,
  CALIB_CB_PLAIN,
};
/** In pixels: the wide ring needs squares of about this size. */
const SMALLEST_SQUARE = 10;
/** Beyond the board's own, this many junctions of each pass are considered, which bounds the time. */
const SPARE_JUNCTIONS = 2000;
const SMALLEST_PIECE = 9;

/**
 * Finds the inner corners of a chessboard, to a fraction of a pixel, in an 8-bit grey or colour
 * image. `patternSize` counts those corners, not the squares: [7, 7] for a board to play on.
 *
 * Rows follow clockwise from the first, as on a page. If one count is odd and the other even, the
 * first corner is that of a dark outer square, however the board is turned; any other board is
 * taken to be as upright as it can be.
 */
export function findChessboardCorners(
  image: InputArray,
  patternSize: SizeLike,
  options: FindChessboardOptions = {},
): FoundChessboard {
  checkOptions(fn, options);
  const photograph = inputPhotograph(fn, image);
  const size = readSize(fn, 'patternSize', patternSize, 3);
  const flags = checkBits(fn, 'flags', options.flags ?? CALIB_CB_NORMALIZE_IMAGE, FLAGS);
  const count = size.width * size.height;

  return withScope(fn, (scope) => {
    const dst = photograph.channels > 1 ? scope.temporary(photograph.shape, CV_8UC1) : null;
    const grey = toGrey(fn, scope.keep(photograph), { dst });
    let piece: Lattice<Junction> = new Map();
    let coarser: Junction[] = [];
    let best: Centred | undefined;
    for (const pass of passes(scope, grey, size, flags)) {
      const junctions = findJunctions(pass, Math.min(SPARE_JUNCTIONS + count, grey.total()));
      for (const lattice of latticesOf(combined(junctions, coarser), chessNeighbourhood(pass))) {
        if (!pass.isEroded && lattice.size >= Math.max(piece.size, SMALLEST_PIECE)) piece = lattice;
        const board = lattice.size >= count && boardIn(lattice, size, grey);
        const attempt = board && centreCorners(grey, board);
        if (!attempt) continue;
        if (attempt.isClean) return { found: true, corners: attempt.corners };
        // A finer pass may place it better.
        if (attempt.flaw <= (best?.flaw ?? Infinity)) best = attempt;
      }
      coarser = junctions;
    }
    return { found: best !== undefined, corners: best?.corners ?? pointColumn(bodyOf(piece)) };
  });
}

/** From coarse to fine: a large board is found early, however blurred or noisy it is. */
function* passes(scope: Scope, grey: Mat, size: Size, flags: number): Generator<Pass> {
  const smallest = 2 * SMALLEST_SQUARE * (Math.min(size.width, size.height) + 1);
  const pyramidOf = (base: Mat): Mat[] => {
    const levels = [base];
    for (let top = base; Math.min(top.rows, top.cols) >= smallest; levels.push(top)) {
      const half = top.shape.map((length) => Math.ceil(length / 2));
      top = pyrDown(top, { dst: scope.temporary(half, CV_8UC1) });
    }
    return levels;
  };
  let levels = pyramidOf(grey);
  if (flags & CALIB_CB_NORMALIZE_IMAGE && !(flags & CALIB_CB_PLAIN)) {
    // The coarsest level has the range of the scene, and not that of the noise.
    const { minVal, maxVal } = minMaxLoc(levels[levels.length - 1]);
    const alpha = Math.min(192 / (maxVal - minVal), 8);
    const beta = 128 - (alpha * (minVal + maxVal)) / 2;
    if (alpha >= 2) levels = pyramidOf(grey.convertTo(CV_8UC1, { alpha, beta }));
  }
  for (let i = levels.length - 1; i > 0; i--) yield { level: levels[i], scale: 2 ** i, radius: 5 };
  const level = GaussianBlur(levels[0], [3, 3], 0, { dst: scope.temporary(grey.shape, CV_8UC1) });
  yield { level, scale: 1, radius: 5 };
  if (flags & CALIB_CB_FAST_CHECK) return;
  yield { level, scale: 1, radius: 3 };
  // Overexposure shrinks the dark squares until they no longer touch.
  for (let i = Math.min(2, levels.length - 1); i > 0; i--) {
    for (const iterations of [1, 2]) {
      yield {
        level: erode(levels[i], null, { iterations }),
        scale: 2 ** i,
        radius: 5,
        isEroded: true,
      };
    }
  }
}

/** The board, with its corners in their order, if the lattice holds it. */
function boardIn(lattice: Lattice<Junction>, size: Size, grey: Mat): Squares | undefined {
  const pattern = patternOf(size, (x, y) => ({ x, y }));
  const squaresOf = (corners: Junction[]) => new Squares(shadesOf(grey, 1), corners, size);
  const isHanded = (size.width + size.height) % 2 === 1;
  const boards = placementsOf(lattice, pattern, QUARTER_TURNS, 32).filter((corners) => {
    const squares = squaresOf(corners);
    return (!isHanded || squares.startsDark()) && squares.isWholeBoard();
  });
  return boards.length > 0 ? squaresOf(mostUpright(boards, size.width)) : undefined;
}

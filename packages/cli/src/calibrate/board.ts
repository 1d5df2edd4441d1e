import {
  CALIB_CB_ASYMMETRIC_GRID,
  CALIB_CB_SYMMETRIC_GRID,
  findChessboardCorners,
  findCirclesGrid,
} from '@cv/calib3d';
import { type Mat, type Point, type Point3, type Size, toPoints } from '@cv/core';

export const PATTERNS = ['chessboard', 'circles', 'asymmetric-circles'] as const;

/** A printed pattern. Its size counts inner corners or circles. */
export interface Board extends Size {
  readonly pattern: (typeof PATTERNS)[number];
  /** From one row to the next, in the user's unit of length. */
  readonly square: number;
}

export const nameOf = ({ width, height, pattern }: Board) =>
  `${width}×${height} ${pattern === 'chessboard' ? pattern : 'grid of circles'}`;

export function pointsOf({ width, height, pattern, square }: Board): Point3[] {
  return Array.from({ length: width * height }, (_, i) => {
    const [column, row] = [i % width, Math.floor(i / width)];
    const x = pattern === 'asymmetric-circles' ? 2 * column + (row % 2) : column;
    return { x: x * square, y: row * square, z: 0 };
  });
}

/** The board's points in a photograph, or why there are none. */
export function findBoard(image: Mat, board: Board): Point[] | string {
  const missing = `no ${nameOf(board)} was found`;
  if (board.pattern !== 'chessboard') {
    const flags = board.pattern === 'circles' ? CALIB_CB_SYMMETRIC_GRID : CALIB_CB_ASYMMETRIC_GRID;
    const { found, centers } = findCirclesGrid(image, board, { flags });
    return found ? toPoints(centers) : missing;
  }
  const { found, corners } = findChessboardCorners(image, board);
  if (found) return toPoints(corners);
  if (corners.rows === 0) return missing;
  const [width, height] = [board.width - 1, board.height - 1];
  const mayBeMiscounted = Math.min(width, height) >= 3 && corners.rows >= width * height;
  if (mayBeMiscounted && findChessboardCorners(image, [width, height]).found) {
    return `the board is ${width}x${height}, since --board counts inner corners and not squares`;
  }
  return `${missing}, only a part of one or another with about ${corners.rows} corners`;
}

/**
 * A board that looks the same when turned may be numbered from different corners by two cameras.
 * This numbers `points` so that they run the way that `like` does.
 */
export function numberedLike(points: Point[], like: readonly Point[], board: Board): Point[] {
  const { width, height, pattern } = board;
  const turns = [points];
  if (pattern !== 'asymmetric-circles' && width === height) {
    turns.push(
      points.map((_, i) => points[(i % width) * width + width - 1 - Math.floor(i / width)]),
    );
  }
  const isSymmetric = {
    chessboard: (width + height) % 2 === 0,
    circles: true,
    'asymmetric-circles': height % 2 === 0,
  };
  if (isSymmetric[pattern]) turns.push(...turns.map((turn) => turn.toReversed()));
  const agreement = (turn: readonly Point[]) =>
    turn.reduce((sum, { x, y }, i) => sum + x * like[i].x + y * like[i].y, 0);
  return turns.reduce((best, turn) => (agreement(turn) > agreement(best) ? turn : best));
}

/** Shows where the board has been in the frame, and how well each photograph fits. */
import { basename } from 'node:path';
import { add, CV_8UC1, CV_8UC3, countNonZero, Mat, type Point, type Size } from '@cv/core';
import {
  circle,
  convexHull,
  FILLED,
  FONT_HERSHEY_SIMPLEX,
  fillConvexPoly,
  LINE_AA,
  putText,
  rectangle,
} from '@cv/imgproc';
import type { MeasuredPhoto } from './fit.js';

const WIDTH = 640;
const MARGIN = 20;
const LINE = 22;
const NAME_WIDTH = 220;
const NAME_LENGTH = 24;
const INK = [50, 40, 40];
const BLUE = [170, 100, 30];
const RED = [40, 40, 220];
/** Errors past this many times the camera's own stand out in red. */
const [POOR_POINT, POOR_PHOTO] = [3, 1.5];

function frameOf({ width, height }: Size): Size & { place(point: Point): Point } {
  const scale = WIDTH / Math.max(width, height);
  return {
    width: Math.ceil(width * scale),
    height: Math.ceil(height * scale),
    place: ({ x, y }) => ({ x: Math.round(x * scale), y: Math.round(y * scale) }),
  };
}

/** How many of the photographs have the board at each place of the frame. */
function boardCounts(photos: readonly MeasuredPhoto[]): Mat {
  const frame = frameOf(photos[0].size);
  const counts = Mat.zeros(frame, CV_8UC1);
  for (const { points } of photos) {
    const board = fillConvexPoly(Mat.zeros(frame, CV_8UC1), convexHull(points.map(frame.place)), 1);
    add(counts, board, { dst: counts });
  }
  return counts;
}

/** The share of the frame in which the board's points have been. */
export function coverageOf(photos: readonly MeasuredPhoto[]): number {
  const counts = boardCounts(photos);
  return countNonZero(counts) / counts.total();
}

/** A column for each camera. */
export function drawCalibration(cameras: readonly (readonly MeasuredPhoto[])[], rms: number): Mat {
  const { height } = frameOf(cameras[0][0].size);
  const rows = height + LINE * (cameras[0].length + 3) + 2 * MARGIN;
  const picture = Mat.zeros([rows, MARGIN + cameras.length * (WIDTH + MARGIN)], CV_8UC3).setTo(255);
  const worst = cameras.flat().reduce((most, { error }) => Math.max(most, error), 1e-3);
  cameras.forEach((photos, k) => {
    const column = picture.roi([MARGIN + k * (WIDTH + MARGIN), MARGIN, WIDTH, rows - MARGIN]);
    const covered = `${Math.round(100 * coverageOf(photos))}%`;
    write(column, `The board covered ${covered} of the frame; grey is where it never was`, 0, 0);
    drawCoverage(column.rowRange(LINE, LINE + height), photos, rms);
    write(column, `Error of each view, in pixels; rms ${rms.toFixed(3)}`, 0, height + 2 * LINE);
    drawErrors(column.rowRange(height + 3 * LINE, column.rows), photos, rms, worst);
  });
  return picture;
}

function drawCoverage(canvas: Mat, photos: readonly MeasuredPhoto[], rms: number): void {
  const frame = frameOf(photos[0].size);
  const shades = Mat.zeros(frame, CV_8UC3);
  const pixels = shades.data;
  boardCounts(photos).data.forEach((count, i) => {
    const depth = 1 - 0.8 ** count;
    pixels.set(
      count === 0 ? [205, 205, 205] : [235 - 90 * depth, 252 - 45 * depth, 235 - 110 * depth],
      3 * i,
    );
  });
  shades.copyTo(canvas.colRange(0, frame.width));
  for (const { points, misses } of photos) {
    points.forEach((point, i) => {
      const [radius, colour] = misses[i] > POOR_POINT * rms ? [4, RED] : [2, BLUE];
      circle(canvas, frame.place(point), radius, colour, { thickness: FILLED, lineType: LINE_AA });
    });
  }
}

function drawErrors(
  canvas: Mat,
  photos: readonly MeasuredPhoto[],
  rms: number,
  worst: number,
): void {
  photos.forEach(({ path, error }, i) => {
    const name = basename(path);
    const length = Math.ceil(((WIDTH - NAME_WIDTH - 70) * error) / worst);
    const colour = error > POOR_PHOTO * rms ? RED : BLUE;
    const label = name.length > NAME_LENGTH ? `...${name.slice(3 - NAME_LENGTH)}` : name;
    write(canvas.colRange(0, NAME_WIDTH), label, 0, i * LINE);
    rectangle(canvas, [NAME_WIDTH, i * LINE + 1, length, LINE - 7], colour, { thickness: FILLED });
    write(canvas, error.toFixed(3), NAME_WIDTH + length + 8, i * LINE);
  });
}

function write(canvas: Mat, text: string, left: number, top: number): void {
  putText(canvas, text, [left, top + 13], FONT_HERSHEY_SIMPLEX, 0.5, INK, { lineType: LINE_AA });
}

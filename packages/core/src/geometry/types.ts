import type { Flag } from '../flags/flag.js';

/** A position in pixels: x to the right, y down. */
export interface Point {
  x: number;
  y: number;
}

/** A position in space. */
export interface Point3 extends Point {
  z: number;
}

/** An extent in pixels. */
export interface Size {
  width: number;
  height: number;
}

/** An upright rectangle. It holds its top-left corner and not its bottom-right one. */
export interface Rect extends Point, Size {}

/** A rectangle turned about its centre by `angle` degrees, clockwise on the screen. */
export interface RotatedRect {
  center: Point;
  size: Size;
  angle: number;
}

/** The indices from `start` up to, and not including, `end`. */
export interface Range {
  start: number;
  end: number;
}

/** A distinctive point of an image. */
export interface KeyPoint {
  pt: Point;
  /** The diameter of its neighbourhood, in pixels. */
  size: number;
  /** Its direction in degrees, clockwise on the screen; -1 if it has none. */
  angle: number;
  /** Its strength, on the detector's own scale. */
  response: number;
  /** The pyramid level where it was found. */
  octave: number;
  /** Free for the caller's use; -1 by default. */
  classId: number;
}

/** A pair of descriptors that resemble each other. */
export interface DMatch {
  queryIdx: number;
  trainIdx: number;
  /** Which of the matcher's train images holds `trainIdx`. */
  imgIdx: number;
  distance: number;
}

/** Which limits of a {@link TermCriteria} apply; they combine with `|`. */
export type TermCriteriaType = Flag<'TermCriteriaType'>;
/** Stop after `maxCount` iterations. */
export const TERM_CRITERIA_COUNT: TermCriteriaType = 1;
/** The same as {@link TERM_CRITERIA_COUNT}. */
export const TERM_CRITERIA_MAX_ITER: TermCriteriaType = 1;
/** Stop once the change falls below `epsilon`. */
export const TERM_CRITERIA_EPS: TermCriteriaType = 2;

/** When an iterative algorithm stops. */
export interface TermCriteria {
  type: TermCriteriaType;
  maxCount: number;
  epsilon: number;
}

/** One value for each of up to four channels. */
export type Scalar = [number, number, number, number];

/** A {@link Point}, or `[x, y]`. */
export type PointLike = Readonly<Point> | readonly [x: number, y: number];
/** A {@link Size}, or `[width, height]`. */
export type SizeLike = Readonly<Size> | readonly [width: number, height: number];
/** A {@link Rect}, or `[x, y, width, height]`. */
export type RectLike =
  Readonly<Rect> | readonly [x: number, y: number, width: number, height: number];
/** A {@link Range}, or `[start, end]`. */
export type RangeLike = Readonly<Range> | readonly [start: number, end: number];
/** A {@link RotatedRect}, or `[center, size, angle]`. */
export type RotatedRectLike =
  | { readonly center: PointLike; readonly size: SizeLike; readonly angle: number }
  | readonly [center: PointLike, size: SizeLike, angle: number];
/** A {@link TermCriteria}, or `[type, maxCount, epsilon]`. */
export type TermCriteriaLike =
  Readonly<TermCriteria> | readonly [type: TermCriteriaType, maxCount: number, epsilon: number];
/** One number for every channel, or a list with one for each; missing ones are 0. */
export type ScalarLike = number | readonly number[];

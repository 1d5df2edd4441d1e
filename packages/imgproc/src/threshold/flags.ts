import type { Flag } from '@cv/core';

/** What `threshold` writes for a value above the level, and for any other. */
export type ThresholdType = Flag<'ThresholdType'>;

/** `maxValue`, or 0. */
export const THRESH_BINARY: ThresholdType = 0;
/** 0, or `maxValue`. */
export const THRESH_BINARY_INV: ThresholdType = 1;
/** The level, or the value. */
export const THRESH_TRUNC: ThresholdType = 2;
/** The value, or 0. */
export const THRESH_TOZERO: ThresholdType = 3;
/** 0, or the value. */
export const THRESH_TOZERO_INV: ThresholdType = 4;
/** Added with `|`: chooses the level that best parts two classes of values. CV_8UC1 or CV_16UC1. */
export const THRESH_OTSU: ThresholdType = 8;
/** Added with `|`: chooses the level at the foot of the histogram's one large peak. CV_8UC1. */
export const THRESH_TRIANGLE: ThresholdType = 16;

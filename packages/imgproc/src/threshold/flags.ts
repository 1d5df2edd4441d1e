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

/** The arguments that neighbourhood filters have in common. */
import {
  BORDER_DEFAULT,
  type BorderType,
  CV_8U,
  CV_16S,
  CV_16U,
  CV_32F,
  CV_64F,
  Mat,
  type OutputOptions,
} from '@cv/core';
import { type AcceptedTypes, argumentError, checkBorder } from '@cv/core/internal';

/** The options of every filter. */
export interface FilterOptions extends OutputOptions {
  /** How pixels outside the image are made up; a constant is 0. Default: `BORDER_REFLECT_101`. */
  borderType?: BorderType;
}

export const FILTERABLE = {
  depths: [CV_8U, CV_16U, CV_16S, CV_32F, CV_64F],
} as const satisfies AcceptedTypes;

/** The longest side of any filter's window. */
export const MAX_WINDOW = 65535;

export function checkWindow(fn: string, name: string, width: number, height = width): void {
  if (width <= MAX_WINDOW && height <= MAX_WINDOW) return;
  const accepted = `at most ${MAX_WINDOW} on a side`;
  throw argumentError(fn, name, accepted, `${width}×${height}`, 'LIMIT_EXCEEDED');
}

export function readBorderType(fn: string, options: FilterOptions): BorderType {
  return checkBorder(fn, 'borderType', options.borderType ?? BORDER_DEFAULT);
}

/** Weights as the matrix that a kernel takes, by default of one row. */
export function asKernel(weights: readonly number[], rows = 1): Mat {
  return Mat.wrap(new Float64Array(weights), [rows, weights.length / rows]);
}

import { checkFlag } from '../errors/arguments.js';
import type { Flag } from './flag.js';

/** How pixels outside an image are made up. The examples extend the row `abcd` on both sides. */
export type BorderType = Flag<'BorderType'>;

/** `vvv|abcd|vvv`, for a given value. */
export const BORDER_CONSTANT: BorderType = 0;
/** `aaa|abcd|ddd` */
export const BORDER_REPLICATE: BorderType = 1;
/** `cba|abcd|dcb` */
export const BORDER_REFLECT: BorderType = 2;
/** `bcd|abcd|abc` */
export const BORDER_WRAP: BorderType = 3;
/** `dcb|abcd|cba` */
export const BORDER_REFLECT_101: BorderType = 4;
/** The same as {@link BORDER_REFLECT_101}. */
export const BORDER_REFLECT101: BorderType = 4;
/** The same as {@link BORDER_REFLECT_101}. */
export const BORDER_DEFAULT: BorderType = 4;
/** For warps: output pixels that come from outside the image are left as they were. */
export const BORDER_TRANSPARENT: BorderType = 5;
/** May be added to any mode, and changes nothing: a view is always treated as a whole image. */
export const BORDER_ISOLATED: BorderType = 16;

const EXTRAPOLATIONS = {
  BORDER_CONSTANT,
  BORDER_REPLICATE,
  BORDER_REFLECT,
  BORDER_WRAP,
  BORDER_REFLECT_101,
};

/** Returns a border mode of `family` without its BORDER_ISOLATED bit. */
export function checkBorder(
  fn: string,
  name: string,
  value: unknown,
  family: Readonly<Record<string, BorderType>> = EXTRAPOLATIONS,
): BorderType {
  const isolated =
    typeof value === 'number' && value >= BORDER_ISOLATED && value < 2 * BORDER_ISOLATED;
  return checkFlag(fn, name, isolated ? value - BORDER_ISOLATED : value, family);
}

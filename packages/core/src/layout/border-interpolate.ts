import { checkInteger } from '../errors/arguments.js';
import {
  BORDER_CONSTANT,
  BORDER_REFLECT,
  BORDER_REPLICATE,
  BORDER_WRAP,
  type BorderType,
  checkBorder,
} from '../flags/borders.js';

/**
 * The index, from 0 to `len` − 1, of the pixel that stands in for position `p` of a row or column
 * of `len` pixels; -1 outside it for `BORDER_CONSTANT`.
 */
export function borderInterpolate(p: number, len: number, borderType: BorderType): number {
  const fn = 'borderInterpolate';
  checkInteger(fn, 'p', p);
  checkInteger(fn, 'len', len, 1);
  const mode = checkBorder(fn, 'borderType', borderType);
  if (p >= 0 && p < len) return p;
  if (mode === BORDER_CONSTANT) return -1;
  if (mode === BORDER_REPLICATE || len === 1) return p < 0 ? 0 : len - 1;
  const repeatsEdge = mode === BORDER_REFLECT ? 1 : 0;
  const period = mode === BORDER_WRAP ? len : 2 * (len - 1 + repeatsEdge);
  const phase = ((p % period) + period) % period;
  return phase < len ? phase : period - phase - repeatsEdge;
}

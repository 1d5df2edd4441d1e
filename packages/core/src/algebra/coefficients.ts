import { argumentError } from '../errors/arguments.js';
import { type AcceptedTypes, inputImage, valuesOf } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';

/** Reads the coefficients of a polynomial: a row or a column of finite values. */
export function inputCoefficients(
  fn: string,
  value: unknown,
  accepted: AcceptedTypes,
): { mat: Mat; values: number[] } {
  const mat = inputImage(fn, 'coeffs', value, accepted);
  if (mat.rows !== 1 && mat.cols !== 1) {
    throw argumentError(fn, 'coeffs', 'one row or one column', String(mat), 'BAD_SIZE');
  }
  const values = valuesOf(mat);
  const bad = values.find((item) => !Number.isFinite(item));
  if (bad !== undefined) throw argumentError(fn, 'each value of coeffs', 'finite', String(bad));
  return { mat, values };
}

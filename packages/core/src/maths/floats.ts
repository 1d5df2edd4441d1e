import { type AcceptedTypes, inputMat, requireType } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { CV_32F, CV_64F } from '../mat/type-names.js';

const FLOATS: AcceptedTypes = { depths: [CV_32F, CV_64F] };

export function inputFloats(fn: string, name: string, value: unknown): Mat {
  const mat = inputMat(fn, name, value);
  requireType(fn, name, mat, FLOATS);
  return mat;
}

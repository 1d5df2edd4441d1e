import { checkNumber } from '../errors/arguments.js';
import type { ConvertOptions } from '../mat/copy.js';
import { type InputArray, inputMat } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { outputLike } from '../mat/output.js';
import { CV_8U } from '../mat/type-names.js';
import { makeType } from '../mat/types.js';
import { convertScaleAbsKernel } from './kernels.js';

/** `|src × alpha + beta|` for each value, rounded and saturated to CV_8U. It takes any type. */
export function convertScaleAbs(src: InputArray, options: ConvertOptions = {}): Mat {
  const fn = 'convertScaleAbs';
  const mat = inputMat(fn, 'src', src);
  const dst = outputLike(fn, mat, options, makeType(CV_8U, mat.channels));
  const alpha = checkNumber(fn, 'alpha', options.alpha ?? 1);
  const beta = checkNumber(fn, 'beta', options.beta ?? 0);
  convertScaleAbsKernel.run([mat, dst, alpha, beta], options);
  return dst;
}

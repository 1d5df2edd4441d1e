import { argumentError } from '../errors/arguments.js';
import { type AcceptedTypes, type InputArray, inputMat, requireType } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, outputLike } from '../mat/output.js';
import { CV_8S, CV_8U, CV_16S, CV_16U } from '../mat/type-names.js';
import { makeType } from '../mat/types.js';
import { lookUpKernel } from './kernels.js';

const INDICES: AcceptedTypes = { depths: [CV_8U, CV_8S, CV_16U, CV_16S] };

/**
 * Replaces each value of an 8- or 16-bit array by its entry in `lut`, which has 256 or 65,536
 * elements, and one channel or one for each of `src`. The result has the depth of `lut`; a plain list
 * takes that of `src`. Negative values count back from the end of the table.
 */
export function LUT(src: InputArray, lut: InputArray, options: OutputOptions = {}): Mat {
  const fn = 'LUT';
  const mat = inputMat(fn, 'src', src);
  requireType(fn, 'src', mat, INDICES);
  const table = inputMat(fn, 'lut', lut, mat.depth);
  const entries = 256 ** mat.elemSize1();
  if (table.total() !== entries) {
    throw argumentError(fn, 'lut', `${entries} elements long`, String(table), 'BAD_SIZE');
  }
  if (table.channels !== 1)
    requireType(fn, 'lut', table, { channels: [...new Set([1, mat.channels])] });
  const dst = outputLike(fn, mat, options, makeType(table.depth, mat.channels));
  lookUpKernel.run([mat, table, dst], options);
  return dst;
}

import { argumentError } from '../errors/arguments.js';
import { type InputArray, inputImage, inputMat, valuesOf } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, outputLike } from '../mat/output.js';
import { CV_64F } from '../mat/type-names.js';
import { CV_CN_MAX, makeType } from '../mat/types.js';
import { transformChannelsKernel } from './kernels.js';

/**
 * Multiplies the channels of each element by the matrix `m`, as for a colour matrix or an affine map
 * of points. `m` has a row for each channel of the result and a column for each channel of `src`;
 * one more column is added as an offset. The result keeps the depth of `src`, and saturates.
 */
export function transform(src: InputArray, m: InputArray, options: OutputOptions = {}): Mat {
  const fn = 'transform';
  const image = inputMat(fn, 'src', src);
  const matrix = inputImage(fn, 'm', m, { channels: [1] });
  const { channels } = image;
  if ((matrix.cols !== channels && matrix.cols !== channels + 1) || matrix.rows > CV_CN_MAX) {
    const accepted = `${channels} or ${channels + 1} wide, for ${image}, and at most ${CV_CN_MAX} high`;
    throw argumentError(fn, 'm', accepted, String(matrix), 'BAD_SIZE');
  }
  if (!valuesOf(matrix).every(Number.isFinite))
    throw argumentError(fn, 'm', 'finite', 'NaN or an infinity');
  const dst = outputLike(fn, image, options, makeType(image.depth, matrix.rows));
  const weights = matrix.depth === CV_64F ? matrix : matrix.convertTo(CV_64F);
  transformChannelsKernel.run([image, dst, weights], options);
  return dst;
}

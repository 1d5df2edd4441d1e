import { argumentError, checkInteger, checkOptions } from '../errors/arguments.js';
import { BORDER_CONSTANT, type BorderType, checkBorder } from '../flags/borders.js';
import { readScalar } from '../geometry/read.js';
import type { ScalarLike } from '../geometry/types.js';
import type { InputArray } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, output } from '../mat/output.js';
import { inputPlane } from './inputs.js';
import { copyMakeBorderKernel } from './kernels.js';

/** The options of {@link copyMakeBorder}. */
export interface CopyMakeBorderOptions extends OutputOptions {
  /** The colour of a `BORDER_CONSTANT` border. Default: 0. */
  value?: ScalarLike;
}

/**
 * Surrounds an image of any type with a border, whose widths are in pixels and may exceed the
 * image's own. A view is treated as a whole image.
 */
export function copyMakeBorder(
  src: InputArray,
  top: number,
  bottom: number,
  left: number,
  right: number,
  borderType: BorderType,
  options: CopyMakeBorderOptions = {},
): Mat {
  const fn = 'copyMakeBorder';
  const image = inputPlane(fn, 'src', src);
  const rows = checkInteger(fn, 'top', top, 0) + image.rows + checkInteger(fn, 'bottom', bottom, 0);
  const cols = checkInteger(fn, 'left', left, 0) + image.cols + checkInteger(fn, 'right', right, 0);
  checkInteger(fn, 'each side of the result', Math.max(rows, cols), 0);
  const mode = checkBorder(fn, 'borderType', borderType);
  if (image.empty() && mode !== BORDER_CONSTANT) {
    throw argumentError(fn, 'src', 'non-empty for this border', String(image), 'BAD_SIZE');
  }
  checkOptions(fn, options);
  const value = readScalar(fn, 'value', options.value ?? 0, image.channels);
  const dst = output(fn, image, [rows, cols], image.type, options.dst);
  copyMakeBorderKernel.run([image, dst, top, left, mode, value], options);
  return dst;
}

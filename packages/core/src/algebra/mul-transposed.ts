import { subtract } from '../arithmetic/add.js';
import { argumentError, checkNumber, checkOptions } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import { repeat } from '../layout/repeat.js';
import { type InputArray, inputImage } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, output } from '../mat/output.js';
import { CV_32F } from '../mat/type-names.js';
import { readDepth } from '../mat/types.js';
import type { StreamOptions } from '../stream/stream.js';
import { gramMatrixKernel } from './kernels.js';
import { inputOptional, ONE_CHANNEL } from './operands.js';

/** The options of {@link mulTransposed}. */
export interface MulTransposedOptions extends OutputOptions {
  /** Is subtracted from `src` first. A row, a column or any other tile of `src` is repeated. */
  delta?: InputArray | null;
  /** Multiplies the product. Default: 1. */
  scale?: number;
  /** CV_32F or CV_64F. Default: the wider depth of `src` and `delta`, and CV_32F for integers. */
  dtype?: number;
}

/**
 * `scale × aᵀ × a` if `aTa` is true, and otherwise `scale × a × aᵀ`, where `a` is `src − delta`.
 * `src` has one channel of any depth. It takes half the work of {@link gemm}.
 */
export function mulTransposed(
  src: InputArray,
  aTa: boolean,
  options: MulTransposedOptions = {},
): Mat {
  const fn = 'mulTransposed';
  const a = inputImage(fn, 'src', src, ONE_CHANNEL);
  if (typeof aTa !== 'boolean') throw argumentError(fn, 'aTa', 'true or false', describe(aTa));
  checkOptions(fn, options);
  const delta = inputOptional(fn, 'delta', options.delta);
  if (delta && (a.rows % delta.rows !== 0 || a.cols % delta.cols !== 0)) {
    throw argumentError(fn, 'delta', `of a size that tiles ${a}`, String(delta), 'BAD_SIZE');
  }
  const scale = checkNumber(fn, 'scale', options.scale ?? 1);
  const widest = a.depth > (delta?.depth ?? 0) ? a.depth : (delta ?? a).depth;
  const depth = Math.max(readDepth(fn, 'dtype', options.dtype, widest), CV_32F);
  const side = aTa ? a.cols : a.rows;
  const dst = output(fn, a, [side, side], depth, options.dst);
  gramMatrixKernel.run([minusTiled(a, delta, depth, options), dst, aTa, scale], options);
  return dst;
}

/** `a − delta` in `depth`, where `delta` is repeated to cover `a`. It may be `a` itself. */
export function minusTiled(
  a: Mat,
  delta: Mat | null,
  depth: number,
  { stream }: StreamOptions = {},
): Mat {
  if (!delta) return a.depth === depth ? a : a.convertTo(depth, { stream });
  const tiled = repeat(delta, a.rows / delta.rows, a.cols / delta.cols, { stream });
  return subtract(a, tiled, { dtype: depth, dst: tiled.depth === depth ? tiled : null, stream });
}

/** The methods of Mat that write whole matrices. */
import { checkNumber, checkOptions } from '../errors/arguments.js';
import { readScalar } from '../geometry/read.js';
import type { StreamOptions } from '../stream/stream.js';
import { requireAttached } from './elements.js';
import { type InputArray, inputMask, inputMat } from './input.js';
import {
  convertScaledKernel,
  copyKernel,
  copyMaskedKernel,
  fillKernel,
  fillMaskedKernel,
} from './kernels.js';
import type { Mat } from './mat.js';
import { type OutputOptions, output, outputLike } from './output.js';
import { CV_8U } from './type-names.js';
import { makeType, readDepth } from './types.js';

/** The options of an operation that can leave some elements alone. */
export interface MaskOptions extends StreamOptions {
  /** CV_8UC1, of the same shape: only the elements where it is not zero take part. */
  mask?: InputArray | null;
}

/** The options of {@link Mat.convertTo}. */
export interface ConvertOptions extends OutputOptions {
  /** Multiplies each value. Default: 1. */
  alpha?: number;
  /** Is added after `alpha`. Default: 0. */
  beta?: number;
}

export function copyInto(fn: string, src: Mat, target: Mat | undefined, options: MaskOptions): Mat {
  checkOptions(fn, options);
  requireAttached(fn, 'the matrix', src);
  // As in OpenCV, a mask may also have a byte for each channel.
  const given = options.mask ? inputMat(fn, 'mask', options.mask, CV_8U) : null;
  const perChannel = given !== null && given.channels > 1 && given.channels === src.channels;
  const plane = (mat: Mat) => (perChannel ? mat.reshape(1) : mat);
  const mask = inputMask(fn, given && plane(given), plane(src));
  const dst = output(fn, src, src.shape, src.type, target, { zeroed: mask !== null });
  if (mask) copyMaskedKernel.run([plane(src), mask, plane(dst)], options);
  else copyKernel.run([src, dst], options);
  return dst;
}

export function convert(fn: string, src: Mat, type: unknown, options: ConvertOptions): Mat {
  requireAttached(fn, 'the matrix', src);
  const depth = readDepth(fn, 'type', type, src.depth);
  const dst = outputLike(fn, src, options, makeType(depth, src.channels));
  const alpha = checkNumber(fn, 'alpha', options.alpha ?? 1);
  const beta = checkNumber(fn, 'beta', options.beta ?? 0);
  if (depth === src.depth && alpha === 1 && beta === 0) copyKernel.run([src, dst], options);
  else convertScaledKernel.run([src, dst, alpha, beta], options);
  return dst;
}

export function fill(fn: string, dst: Mat, value: unknown, options: MaskOptions): void {
  checkOptions(fn, options);
  requireAttached(fn, 'the matrix', dst);
  const channels = readScalar(fn, 'value', value, dst.channels);
  const mask = inputMask(fn, options.mask, dst);
  if (mask) fillMaskedKernel.run([channels, mask, dst], options);
  else fillKernel.run([channels, dst], options);
}

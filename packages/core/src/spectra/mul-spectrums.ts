import { checkBits, checkNumber } from '../errors/arguments.js';
import { type InputArray, inputMat, requireSameShape, requireSameType } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, outputLike } from '../mat/output.js';
import { DFT_COMPLEX_OUTPUT, DFT_ROWS, type DftFlags } from './flags.js';
import { multiplySpectraKernel } from './kernels.js';
import { inputSignal } from './signal.js';

/** Programs often pass on the flags of their `dft`, so the second is let through, to no effect. */
const FLAGS = { DFT_ROWS, DFT_COMPLEX_OUTPUT };

/** The options of {@link mulSpectrums} and {@link mulAndScaleSpectrums}. */
export interface MulSpectrumsOptions extends OutputOptions {
  /** Conjugates `b`, which makes a correlation of a convolution. Default: false. */
  conjB?: boolean;
}

/**
 * Multiplies two spectra from {@link dft}, of one size and type, packed or complex. `flags` is
 * `DFT_ROWS` if each row is a spectrum of its own, and otherwise 0.
 */
export function mulSpectrums(
  a: InputArray,
  b: InputArray,
  flags: DftFlags,
  options: MulSpectrumsOptions = {},
): Mat {
  return multiply('mulSpectrums', a, b, flags, 1, options);
}

/** {@link mulSpectrums} times `scale`, in one pass. */
export function mulAndScaleSpectrums(
  a: InputArray,
  b: InputArray,
  flags: DftFlags,
  scale: number,
  options: MulSpectrumsOptions = {},
): Mat {
  return multiply('mulAndScaleSpectrums', a, b, flags, scale, options);
}

function multiply(
  fn: string,
  a: unknown,
  b: unknown,
  flags: unknown,
  scale: unknown,
  options: MulSpectrumsOptions,
): Mat {
  const left = inputSignal(fn, 'a', a, [1, 2]);
  const right = inputMat(fn, 'b', b, left.type);
  requireSameType(fn, 'b', right, 'a', left);
  requireSameShape(fn, 'b', right, 'a', left);
  const rowsOnly = (checkBits(fn, 'flags', flags, FLAGS) & DFT_ROWS) !== 0;
  const factor = checkNumber(fn, 'scale', scale);
  const dst = outputLike(fn, left, options);
  multiplySpectraKernel.run([left, right, dst, rowsOnly, Boolean(options.conjB), factor], options);
  return dst;
}

import type { Scalar } from '../geometry/types.js';
import { type InputArray, inputMat } from '../mat/input.js';
import { channelSumsKernel } from './kernels.js';
import { readSelection, type SelectionOptions } from './selection.js';

/** A value for each channel: a Scalar, padded with zeros, and longer if there are more than four. */
export type PerChannel = [...Scalar, ...number[]];

export function perChannel(values: Float64Array): PerChannel {
  const result: PerChannel = [0, 0, 0, 0];
  for (let c = 0; c < values.length; c++) result[c] = values[c];
  return result;
}

function sums(
  fn: string,
  src: unknown,
  options: SelectionOptions,
  of: 'values' | 'magnitudes' | 'squares',
): PerChannel {
  const mat = inputMat(fn, 'src', src);
  const mask = readSelection(fn, options, mat);
  const totals = channelSumsKernel.run([mat, mask, of === 'magnitudes', of === 'squares']);
  return perChannel(of === 'squares' ? totals.subarray(mat.channels) : totals);
}

/** The sum of each channel of an array of any type, accumulated in doubles. */
export function sum(src: InputArray, options: SelectionOptions = {}): PerChannel {
  return sums('sum', src, options, 'values');
}

/** The sum of the absolute values of each channel of an array of any type. */
export function absSum(src: InputArray, options: SelectionOptions = {}): PerChannel {
  return sums('absSum', src, options, 'magnitudes');
}

/** The sum of the squares of each channel of an array of any type. */
export function sqrSum(src: InputArray, options: SelectionOptions = {}): PerChannel {
  return sums('sqrSum', src, options, 'squares');
}

import { type InputArray, inputMat } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { output } from '../mat/output.js';
import { CV_64F } from '../mat/type-names.js';
import { channelSumsKernel, countNonZeroKernel } from './kernels.js';
import { readSelection, type SelectionOptions } from './selection.js';
import { type PerChannel, perChannel } from './sum.js';

/** The mean of each channel and then, with `squares`, the mean of the squares of each. */
function averages(src: Mat, mask: Mat | null, squares: boolean): Float64Array {
  const count = mask ? countNonZeroKernel.run([mask]) : src.total();
  const values = channelSumsKernel.run([src, mask, false, squares]);
  for (let i = 0; i < values.length; i++) values[i] /= count || 1;
  return values;
}

/** The mean of each channel of an array of any type; 0 if no element counts. */
export function mean(src: InputArray, options: SelectionOptions = {}): PerChannel {
  const mat = inputMat('mean', 'src', src);
  return perChannel(averages(mat, readSelection('mean', options, mat), false));
}

/** What {@link meanStdDev} returns: columns of CV_64F, with a row for each channel. */
export interface MeanStdDev {
  mean: Mat;
  stddev: Mat;
}

/** The options of {@link meanStdDev}. `mean` and `stddev` receive the results. */
export interface MeanStdDevOptions extends SelectionOptions, Partial<MeanStdDev> {}

/**
 * The mean and the standard deviation (over N, not N − 1) of each channel of an array of any type;
 * 0 if no element counts.
 */
export function meanStdDev(src: InputArray, options: MeanStdDevOptions = {}): MeanStdDev {
  const fn = 'meanStdDev';
  const mat = inputMat(fn, 'src', src);
  const moments = averages(mat, readSelection(fn, options, mat), true);
  const { channels } = mat;
  const column = (name: keyof MeanStdDev, value: (channel: number) => number): Mat => {
    const result = output(fn, mat, [channels, 1], CV_64F, options[name], { name });
    const [values, step] = [result.data, result.step1()];
    for (let c = 0; c < channels; c++) values[c * step] = value(c);
    return result;
  };
  return {
    mean: column('mean', (c) => moments[c]),
    stddev: column('stddev', (c) =>
      Math.sqrt(Math.max(moments[channels + c] - moments[c] ** 2, 0)),
    ),
  };
}

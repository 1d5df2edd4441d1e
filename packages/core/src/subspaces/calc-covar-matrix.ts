import {
  COVAR_COLS,
  COVAR_NORMAL,
  COVAR_ROWS,
  COVAR_SCALE,
  COVAR_USE_AVG,
  type CovarFlags,
} from '../algebra/flags.js';
import { gramMatrixKernel } from '../algebra/kernels.js';
import { ONE_CHANNEL } from '../algebra/operands.js';
import { argumentError, checkBits, checkOptions } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import { type InputArray, inputImage } from '../mat/input.js';
import { Mat } from '../mat/mat.js';
import { output } from '../mat/output.js';
import { CV_32F, CV_64F } from '../mat/type-names.js';
import { readDepth } from '../mat/types.js';
import { centre, inputMean, isListOfMats, stackSamples } from './samples.js';

const FLAGS = { COVAR_NORMAL, COVAR_USE_AVG, COVAR_SCALE, COVAR_ROWS, COVAR_COLS };

/** The options of {@link calcCovarMatrix}. */
export interface CovarOptions {
  /** Under `COVAR_USE_AVG`, the mean to centre on. Otherwise a Mat receives the mean. */
  mean?: InputArray | null;
  /** A matrix of samples needs `COVAR_ROWS` or `COVAR_COLS`. Default: `COVAR_NORMAL | COVAR_ROWS`. */
  flags?: CovarFlags;
  /** Receives the covariance matrix. */
  covar?: Mat | null;
  /** The depth of the results, CV_32F or CV_64F. Default: CV_64F. */
  ctype?: number;
}

/** What {@link calcCovarMatrix} returns. */
export interface Covariance {
  covar: Mat;
  /** Shaped like one sample. */
  mean: Mat;
}

/**
 * The covariance matrix and the mean of samples of any depth: the rows or columns of a matrix, or a
 * list of Mats. Without `COVAR_SCALE`, it is a sum over the samples and not a mean.
 */
export function calcCovarMatrix(
  samples: InputArray | readonly Mat[],
  options: CovarOptions = {},
): Covariance {
  const fn = 'calcCovarMatrix';
  checkOptions(fn, options);
  const flags = checkBits(fn, 'flags', options.flags ?? COVAR_NORMAL | COVAR_ROWS, FLAGS);
  const list = isListOfMats(samples) ? samples : null;
  const data = list
    ? stackSamples(fn, 'samples', list)
    : inputImage(fn, 'samples', samples, ONE_CHANNEL);
  if (!list && !(flags & COVAR_ROWS) === !(flags & COVAR_COLS)) {
    throw argumentError(fn, 'flags', 'with either COVAR_ROWS or COVAR_COLS', String(flags));
  }
  const inRows = list !== null || (flags & COVAR_ROWS) !== 0;
  const [count, length] = inRows ? data.shape : [data.cols, data.rows];
  const given = flags & COVAR_USE_AVG ? inputMean(fn, options.mean, length, inRows) : null;
  if (flags & COVAR_USE_AVG && !given) {
    throw argumentError(fn, 'mean', 'given with COVAR_USE_AVG', describe(options.mean));
  }
  const depth = Math.max(readDepth(fn, 'ctype', options.ctype ?? CV_64F, data.depth), CV_32F);
  const side = flags & COVAR_NORMAL ? length : count;
  const covar = output(fn, data, [side, side], depth, options.covar, { name: 'covar' });

  const { centred, mean: flat } = centre(data, inRows, depth, given);
  let mean = list ? flat.reshape(list[0].channels, list[0].rows) : flat;
  if (!given && options.mean instanceof Mat) {
    mean = mean.copyTo(output(fn, data, mean.shape, mean.type, options.mean, { name: 'mean' }));
  }
  const ofColumns = inRows === ((flags & COVAR_NORMAL) !== 0);
  gramMatrixKernel.run([centred, covar, ofColumns, flags & COVAR_SCALE ? 1 / count : 1]);
  return { covar, mean };
}

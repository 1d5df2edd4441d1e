import { eigen } from '../algebra/eigen.js';
import { PCA_DATA_AS_COL, PCA_USE_AVG, type PCAFlags } from '../algebra/flags.js';
import { mulTransposed } from '../algebra/mul-transposed.js';
import { ONE_CHANNEL } from '../algebra/operands.js';
import { SVDecomp } from '../algebra/sv-decomp.js';
import {
  argumentError,
  checkBits,
  checkInteger,
  checkNumber,
  checkOptions,
} from '../errors/arguments.js';
import { transpose } from '../layout/transpose.js';
import { type InputArray, inputImage, valuesOf } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, output } from '../mat/output.js';
import { CV_32F } from '../mat/type-names.js';
import { backProject, project, type Subspace } from './projection.js';
import { centre, inputMean } from './samples.js';

/** The options of {@link PCA}. */
export interface PCAOptions {
  /** The mean to centre on. Default: that of the samples. */
  mean?: InputArray | null;
  /** `PCA_DATA_AS_ROW`, the default, or `PCA_DATA_AS_COL`. */
  flags?: PCAFlags;
  /** The most components to keep. Default: 0, for all. */
  maxComponents?: number;
  /** Keeps the fewest components that hold this share of the variance, up to 1. Default: all. */
  retainedVariance?: number;
}

export interface Components {
  readonly mean: Mat;
  readonly eigenvalues: Mat;
  readonly eigenvectors: Mat;
}

/** Principal component analysis: the directions in which a set of samples varies most. */
export class PCA implements Components {
  /** Shaped like one sample. */
  readonly mean: Mat;
  /** The variance along each component: a column, from the greatest down. */
  readonly eigenvalues: Mat;
  /** The components, as unit rows. */
  readonly eigenvectors: Mat;
  readonly #space: Subspace;

  /** Analyses samples of any depth. The results are CV_64F if `data` is, and otherwise CV_32F. */
  constructor(data: InputArray, options: PCAOptions = {}) {
    ({
      mean: this.mean,
      eigenvalues: this.eigenvalues,
      eigenvectors: this.eigenvectors,
    } = analyse('PCA', data, options));
    const inRows = !((options.flags ?? 0) & PCA_DATA_AS_COL);
    this.#space = { basis: this.eigenvectors, mean: this.mean, inRows };
  }

  /** The coordinates of samples along the components. Both are laid out as the analysed samples were. */
  project(data: InputArray, options: OutputOptions = {}): Mat {
    return project('PCA.project', data, this.#space, options);
  }

  /** The samples that have these coordinates. */
  backProject(data: InputArray, options: OutputOptions = {}): Mat {
    return backProject('PCA.backProject', data, this.#space, options);
  }
}

export function analyse(fn: string, data: unknown, options: PCAOptions): Components {
  const samples = inputImage(fn, 'data', data, ONE_CHANNEL);
  checkOptions(fn, options);
  const flags = checkBits(fn, 'flags', options.flags ?? 0, { PCA_DATA_AS_COL, PCA_USE_AVG });
  const most = checkInteger(fn, 'maxComponents', options.maxComponents ?? 0, 0) || Infinity;
  const share = checkNumber(fn, 'retainedVariance', options.retainedVariance ?? 1, 0, 1);
  const inRows = !(flags & PCA_DATA_AS_COL);
  const given = inputMean(fn, options.mean, inRows ? samples.cols : samples.rows, inRows);
  const { centred, mean } = centre(samples, inRows, Math.max(samples.depth, CV_32F), given);

  const { variances, axes } = principalAxes(centred, inRows);
  if (!Number.isFinite(variances[0])) {
    throw argumentError(fn, 'data', 'finite, with a finite variance', 'NaN or an infinity');
  }
  const kept = Math.min(most, countHolding(variances, share));
  const eigenvalues = output(fn, samples, [kept, 1], axes.type);
  eigenvalues.data.set(variances.slice(0, kept));
  return { mean, eigenvalues, eigenvectors: axes.rowRange(0, kept).clone() };
}

function principalAxes(centred: Mat, inRows: boolean): { variances: number[]; axes: Mat } {
  const [count, length] = inRows ? centred.shape : [centred.cols, centred.rows];
  if (length <= count) {
    const { success, eigenvalues, eigenvectors } = eigen(
      mulTransposed(centred, inRows, { scale: 1 / count }),
    );
    return {
      variances: valuesOf(eigenvalues).map((value) => (success ? Math.max(value, 0) : Number.NaN)),
      axes: eigenvectors,
    };
  }
  // The covariance matrix of few, long samples would be larger than they are.
  const { w, vt } = SVDecomp(inRows ? centred : transpose(centred));
  return { variances: valuesOf(w).map((value) => (value * value) / count), axes: vt };
}

function countHolding(variances: readonly number[], share: number): number {
  if (share === 1) return variances.length;
  let missing = share * variances.reduce((sum, value) => sum + value);
  let count = 0;
  do missing -= variances[count++];
  while (missing > 0 && count < variances.length);
  return count;
}

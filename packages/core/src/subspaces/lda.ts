import { eigen } from '../algebra/eigen.js';
import { GEMM_2_T } from '../algebra/flags.js';
import { gemm } from '../algebra/gemm.js';
import { mulTransposed } from '../algebra/mul-transposed.js';
import { ONE_CHANNEL, REAL } from '../algebra/operands.js';
import { argumentError, checkInteger, checkOptions } from '../errors/arguments.js';
import { CvError } from '../errors/cv-error.js';
import { transpose } from '../layout/transpose.js';
import { type InputArray, inputImage, inputMat, valuesOf } from '../mat/input.js';
import { Mat } from '../mat/mat.js';
import type { OutputOptions } from '../mat/output.js';
import { CV_64F } from '../mat/type-names.js';
import { normalize } from '../statistics/normalize.js';
import { backProject, project, type Subspace } from './projection.js';
import { centre, inputMean, isListOfMats, stackSamples } from './samples.js';

/** The least scatter that any direction is taken to have within classes, as a share of the greatest. */
const LEAST_SCATTER = 1e-12;

/** The options of {@link LDA}. */
export interface LDAOptions {
  /** The most directions to keep. Default: 0, for one less than there are classes. */
  numComponents?: number;
}

/** Fisher's linear discriminant analysis: the directions that best part labelled samples. */
export class LDA {
  /** The directions, as unit columns of CV_64F. Empty until {@link compute} is called. */
  eigenvectors: Mat = new Mat([0, 0], CV_64F);
  /** A row: for each direction, the scatter between the classes over that within them. */
  eigenvalues: Mat = new Mat([0, 0], CV_64F);
  readonly #numComponents: number;

  constructor(options: LDAOptions = {}) {
    checkOptions('LDA', options);
    this.#numComponents = checkInteger('LDA', 'numComponents', options.numComponents ?? 0, 0);
  }

  /** `(src − mean) × W`, for samples in rows and directions in the columns of `W`. */
  static subspaceProject(
    W: InputArray,
    mean: InputArray | null,
    src: InputArray,
    options: OutputOptions = {},
  ): Mat {
    const fn = 'LDA.subspaceProject';
    return project(fn, src, readSubspace(fn, W, mean), options);
  }

  /** `src × Wᵀ + mean`. */
  static subspaceReconstruct(
    W: InputArray,
    mean: InputArray | null,
    src: InputArray,
    options: OutputOptions = {},
  ): Mat {
    const fn = 'LDA.subspaceReconstruct';
    return backProject(fn, src, readSubspace(fn, W, mean), options);
  }

  /**
   * Finds the directions for samples of any depth, the rows of a matrix or a list of Mats, with an
   * integer label for each. There must be at least two classes.
   */
  compute(src: InputArray | readonly Mat[], labels: InputArray): this {
    const fn = 'LDA.compute';
    const samples = isListOfMats(src)
      ? stackSamples(fn, 'src', src)
      : inputImage(fn, 'src', src, ONE_CHANNEL);
    const { centred } = centre(samples, true, CV_64F, null);
    const means = takeClassMeans(centred, readClasses(fn, labels, samples.rows));
    const within = eigen(mulTransposed(centred, true));
    if (!within.success) throw argumentError(fn, 'src', 'finite', 'NaN or an infinity');

    // Once the scatter within classes is white, the problem is a symmetric one.
    const scatters = valuesOf(within.eigenvalues);
    const floor = scatters[0] * LEAST_SCATTER || 1;
    const scales = scatters.map((scatter) => Math.max(scatter, floor) ** -0.5);
    const whitening = gemm(Mat.diag(scales), within.eigenvectors);
    const between = eigen(mulTransposed(gemm(means, whitening, { flags: GEMM_2_T }), true));

    const kept = Math.min(this.#numComponents || Infinity, means.rows - 1, samples.cols);
    const directions = gemm(between.eigenvectors.rowRange(0, kept), whitening);
    for (let i = 0; i < kept; i++) normalize(directions.row(i), { dst: directions.row(i) });
    this.eigenvectors = transpose(directions);
    this.eigenvalues = transpose(between.eigenvalues.rowRange(0, kept));
    return this;
  }

  /** The coordinates of the rows of `src` along the directions. As in OpenCV, no mean is subtracted. */
  project(src: InputArray, options: OutputOptions = {}): Mat {
    return project('LDA.project', src, this.#space('LDA.project'), options);
  }

  /** The sums of the directions, weighted by the rows of `src`. */
  reconstruct(src: InputArray, options: OutputOptions = {}): Mat {
    return backProject('LDA.reconstruct', src, this.#space('LDA.reconstruct'), options);
  }

  #space(fn: string): Subspace {
    if (this.eigenvectors.empty()) throw new CvError('BAD_STATE', `${fn}: call compute first`);
    return readSubspace(fn, this.eigenvectors, null);
  }
}

function readSubspace(fn: string, W: unknown, mean: unknown): Subspace {
  const basis = transpose(inputImage(fn, 'W', W, REAL));
  return { basis, mean: inputMean(fn, mean, basis.cols, true), inRows: true };
}

/** The rows that belong to each class. */
function readClasses(fn: string, labels: unknown, count: number): number[][] {
  const values = valuesOf(inputMat(fn, 'labels', labels));
  if (values.length !== count)
    throw argumentError(
      fn,
      'labels',
      `${count} values, one for each sample`,
      String(values.length),
      'BAD_SIZE',
    );
  const classes = new Map<number, number[]>();
  values.forEach((label, row) => {
    const members = classes.get(checkInteger(fn, 'each of labels', label));
    if (members) members.push(row);
    else classes.set(label, [row]);
  });
  if (classes.size < 2) throw argumentError(fn, 'labels', 'of at least two classes', 'one');
  return [...classes.values()];
}

/** Subtracts from each sample the mean of its class, and returns those means. */
function takeClassMeans({ data, cols }: Mat, classes: readonly number[][]): Mat {
  const means = new Mat([classes.length, cols], CV_64F);
  classes.forEach((members, k) => {
    const mean = means.row(k).data;
    for (const row of members) for (let j = 0; j < cols; j++) mean[j] += data[row * cols + j];
    for (let j = 0; j < cols; j++) mean[j] /= members.length;
    for (const row of members) for (let j = 0; j < cols; j++) data[row * cols + j] -= mean[j];
  });
  return means;
}

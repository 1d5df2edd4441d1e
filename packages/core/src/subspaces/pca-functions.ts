/** Principal components as plain matrices, without a `PCA` object. */
import { ONE_CHANNEL, REAL } from '../algebra/operands.js';
import { argumentError } from '../errors/arguments.js';
import { type InputArray, inputImage } from '../mat/input.js';
import { Mat } from '../mat/mat.js';
import { type OutputOptions, output } from '../mat/output.js';
import { analyse, type PCAOptions } from './pca.js';
import { backProject, project, type Subspace } from './projection.js';

/** The options of {@link PCACompute}. An empty Mat as `mean` receives the mean. */
export interface PCAComputeOptions extends PCAOptions {
  /** Receives the components. */
  eigenvectors?: Mat | null;
}

/** What {@link PCACompute} returns. */
export interface PrincipalComponents {
  /** Shaped like one sample. */
  mean: Mat;
  /** The components, as unit rows, from that of the greatest variance down. */
  eigenvectors: Mat;
}

/** The mean and the principal components of the rows of `data`. {@link PCA} has their variances too. */
export function PCACompute(data: InputArray, options: PCAComputeOptions = {}): PrincipalComponents {
  const fn = 'PCACompute';
  const { mean, eigenvectors } = analyse(fn, data, options);
  const deliver = (name: string, result: Mat, target: Mat | null | undefined) =>
    target
      ? result.copyTo(output(fn, result, result.shape, result.type, target, { name }))
      : result;
  return {
    mean: deliver(
      'mean',
      mean,
      options.mean instanceof Mat && options.mean.empty() ? options.mean : null,
    ),
    eigenvectors: deliver('eigenvectors', eigenvectors, options.eigenvectors),
  };
}

/**
 * The coordinates of samples along `eigenvectors`, in their depth. Samples and coordinates are rows
 * if `mean` is a row, and columns if it is a column.
 */
export function PCAProject(
  data: InputArray,
  mean: InputArray,
  eigenvectors: InputArray,
  options: OutputOptions = {},
): Mat {
  const fn = 'PCAProject';
  return project(fn, data, readSubspace(fn, mean, eigenvectors), options);
}

/** The samples that have these coordinates: the reverse of {@link PCAProject}. */
export function PCABackProject(
  data: InputArray,
  mean: InputArray,
  eigenvectors: InputArray,
  options: OutputOptions = {},
): Mat {
  const fn = 'PCABackProject';
  return backProject(fn, data, readSubspace(fn, mean, eigenvectors), options);
}

function readSubspace(fn: string, centre: unknown, eigenvectors: unknown): Subspace {
  const basis = inputImage(fn, 'eigenvectors', eigenvectors, REAL);
  const mean = inputImage(fn, 'mean', centre, ONE_CHANNEL);
  if (mean.total() === basis.cols && (mean.rows === 1 || mean.cols === 1))
    return { basis, mean, inRows: mean.rows === 1 };
  const accepted = `a row or a column of ${basis.cols}, like each of eigenvectors`;
  throw argumentError(fn, 'mean', accepted, String(mean), 'BAD_SIZE');
}

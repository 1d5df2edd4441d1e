import { checkOptions } from '../errors/arguments.js';
import type { InputArray } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { output } from '../mat/output.js';
import { symmetricEigenKernel } from './kernels.js';
import { inputSquare } from './operands.js';

/** The options of {@link eigen}. */
export interface EigenOptions {
  /** Receives the eigenvalues. */
  eigenvalues?: Mat | null;
  /** Receives the eigenvectors. With `false` they are left empty, which is several times quicker. */
  eigenvectors?: Mat | null | false;
}

/** What {@link eigen} returns. */
export interface EigenDecomposition {
  /** False, with zeros for the rest, if the matrix holds NaN or an infinity. */
  success: boolean;
  /** A column, from the greatest down. */
  eigenvalues: Mat;
  /** One unit vector in each row, in the same order. Its largest component is positive. */
  eigenvectors: Mat;
}

/** The eigenvalues and eigenvectors of a symmetric CV_32F or CV_64F matrix, read from its upper triangle. */
export function eigen(src: InputArray, options: EigenOptions = {}): EigenDecomposition {
  const fn = 'eigen';
  const a = inputSquare(fn, 'src', src);
  checkOptions(fn, options);
  const eigenvalues = output(fn, a, [a.rows, 1], a.type, options.eigenvalues, {
    name: 'eigenvalues',
  });
  const eigenvectors =
    options.eigenvectors === false
      ? output(fn, a, [0, 0], a.type)
      : output(fn, a, a.shape, a.type, options.eigenvectors, { name: 'eigenvectors' });
  const success = symmetricEigenKernel.run([a, eigenvalues, eigenvectors]) !== 0;
  return { success, eigenvalues, eigenvectors };
}

import { type InputArray, inputImage } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import type { OutputOptions } from '../mat/output.js';
import { SVD_FULL_UV } from './flags.js';
import { REAL } from './operands.js';
import { backSubstitute } from './sv-back-subst.js';
import { decompose, type SingularFactors, type SVDecompOptions } from './sv-decomp.js';

/** A singular value decomposition that is kept, to solve several systems with one matrix. */
export class SVD implements SingularFactors {
  /** The singular values: a column, from the greatest down. */
  readonly w: Mat;
  /** The left singular vectors, as columns. */
  readonly u: Mat;
  /** The right singular vectors, as rows. */
  readonly vt: Mat;

  /** Decomposes a CV_32F or CV_64F matrix, as {@link SVDecomp} does. */
  constructor(src: InputArray, options: SVDecompOptions = {}) {
    ({ w: this.w, u: this.u, vt: this.vt } = decompose('SVD', src, options));
  }

  /** The same as {@link SVDecomp}. */
  static compute(src: InputArray, options: SVDecompOptions = {}): SingularFactors {
    return decompose('SVD.compute', src, options);
  }

  /** The same as {@link SVBackSubst}. */
  static backSubst(
    w: InputArray,
    u: InputArray,
    vt: InputArray,
    rhs: InputArray | null,
    options: OutputOptions = {},
  ): Mat {
    return backSubstitute('SVD.backSubst', { w, u, vt }, rhs, options);
  }

  /** The unit column `x` for which `src × x` is shortest: the solution of `src × x = 0`, if any. */
  static solveZ(src: InputArray): Mat {
    const fn = 'SVD.solveZ';
    const a = inputImage(fn, 'src', src, REAL);
    const { vt } = decompose(fn, a, { flags: a.rows < a.cols ? SVD_FULL_UV : 0 });
    return vt
      .row(a.cols - 1)
      .clone()
      .reshape(1, a.cols);
  }

  /** The least-squares solution for `rhs` or, if that is null, the pseudo-inverse. */
  backSubst(rhs: InputArray | null, options: OutputOptions = {}): Mat {
    return backSubstitute('SVD.backSubst', this, rhs, options);
  }
}

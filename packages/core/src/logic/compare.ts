import { type Operand, readAlikeOperands } from '../arithmetic/operands.js';
import { checkFlag } from '../errors/arguments.js';
import type { Flag } from '../flags/flag.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, outputLike } from '../mat/output.js';
import { CV_8U } from '../mat/type-names.js';
import { makeType } from '../mat/types.js';
import { compareKernel } from './kernels.js';

/** The relation that {@link compare} tests. */
export type CompareType = Flag<'CompareType'>;

/** `src1 = src2` */
export const CMP_EQ: CompareType = 0;
/** `src1 > src2` */
export const CMP_GT: CompareType = 1;
/** `src1 ≥ src2` */
export const CMP_GE: CompareType = 2;
/** `src1 < src2` */
export const CMP_LT: CompareType = 3;
/** `src1 ≤ src2` */
export const CMP_LE: CompareType = 4;
/** `src1 ≠ src2`, the only one that holds for NaN. */
export const CMP_NE: CompareType = 5;

const RELATIONS = { CMP_EQ, CMP_GT, CMP_GE, CMP_LT, CMP_LE, CMP_NE };

/**
 * A CV_8U value for each value of arrays of any one type: 255 where the relation holds, and 0
 * elsewhere. Either side may be a scalar, which integers are compared with exactly.
 */
export function compare(
  src1: Operand,
  src2: Operand,
  cmpop: CompareType,
  options: OutputOptions = {},
): Mat {
  const fn = 'compare';
  const { a, b, scalar, like } = readAlikeOperands(fn, src1, src2);
  checkFlag(fn, 'cmpop', cmpop, RELATIONS);
  const dst = outputLike(fn, like, options, makeType(CV_8U, like.channels));
  compareKernel.run([a, b, scalar, dst, cmpop], options);
  return dst;
}

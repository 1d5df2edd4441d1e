/**
 * Normal equations of many blocks, each with unknowns of its own, that share a few more. Each block
 * is eliminated in turn (the Schur complement), so time and memory are linear in their number.
 */
import { factorise, substitute } from './cholesky.js';
import type { Linearisation } from './least-squares.js';

export interface BlockEquations {
  /** How many unknowns each block has to itself. */
  readonly own: number;
  readonly shared: number;
  /**
   * The square matrix [J r]ᵀ [J r] of each block, one after the other, of which the lower triangle
   * is read. Its columns are the block's own unknowns, the shared ones, and the residuals.
   */
  readonly sums: Float64Array;
}

/** The equations for the shared unknowns alone, and what recovers the others. */
interface Reduction {
  readonly lower: number[];
  readonly gradient: number[];
  /** The first `own` columns of the Cholesky factor of each block's matrix. */
  readonly factors: Float64Array;
}

/** Steps list the shared unknowns, and then each block's. Damping suits unknowns of any scale. */
export function blockLinearisation(equations: BlockEquations): Linearisation {
  const { own, shared, sums } = equations;
  const area = (own + shared + 1) ** 2;
  let cost = 0;
  for (let last = area - 1; last < sums.length; last += area) cost += sums[last];
  return {
    cost,
    step(damping) {
      const reduction = reduce(equations, damping);
      return reduction && recover(equations, reduction);
    },
  };
}

/** The variance of each shared unknown for residuals of variance 1; null if some are not determined. */
export function sharedVariances(equations: BlockEquations, damping: number): number[] | null {
  const reduction = reduce(equations, damping);
  if (!reduction) return null;
  const { lower, gradient } = reduction;
  return gradient.map(
    (_, i) =>
      substitute(
        lower,
        gradient.map((_, k) => Number(k === i)),
      )[i],
  );
}

function reduce({ own, shared, sums }: BlockEquations, damping: number): Reduction | null {
  const size = own + shared + 1;
  const blocks = sums.length / size ** 2;
  const factors = new Float64Array(blocks * size * own);
  // The gradient is the last row.
  const reduced = new Array<number>((shared + 1) * shared).fill(0);
  for (let block = 0; block < blocks; block++) {
    for (let i = 0; i < size; i++) {
      const row = (block * size + i) * own;
      for (let j = 0; j <= i && j < size - 1; j++) {
        const other = (block * size + j) * own;
        let sum = sums[(block * size + i) * size + j];
        if (i === j) sum *= 1 + damping;
        for (let k = Math.min(j, own) - 1; k >= 0; k--)
          sum -= factors[row + k] * factors[other + k];
        if (j >= own) reduced[(i - own) * shared + j - own] += sum;
        else if (j < i) factors[row + j] = sum / factors[other + j];
        else if (sum > 0) factors[row + j] = Math.sqrt(sum);
        else return null;
      }
    }
  }
  const gradient = reduced.splice(shared * shared);
  const lower = factorise(reduced, shared);
  return lower && { lower, gradient, factors };
}

function recover(
  { own, shared }: BlockEquations,
  { lower, gradient, factors }: Reduction,
): number[] {
  const size = own + shared + 1;
  const step = substitute(lower, gradient);
  for (let start = 0; start < factors.length; start += size * own) {
    const first = step.length;
    for (let j = 0; j < own; j++) step.push(factors[start + (size - 1) * own + j]);
    for (let j = own - 1; j >= 0; j--) {
      let sum = step[first + j];
      for (let i = j + 1; i < size - 1; i++)
        sum -= factors[start + i * own + j] * step[i < own ? first + i : i - own];
      step[first + j] = sum / factors[start + j * own + j];
    }
  }
  return step;
}

import type { Matrix3 } from '../camera/matrix3.js';
import { singularCombinations } from '../robust/pencil.js';

/** A smaller pivot, in normalised units, is the rounding of 32-bit points. */
const MIN_PIVOT = 1e-5;

/** Seven equations in the nine entries. It is reused, since allocating it would cost as much as solving. */
let equations: Float64Array | undefined;

/**
 * The fundamental matrices through seven pairs: one or three, or none if more would do, as for a
 * plane. `values` holds rows of x, y, u and v, `count` long.
 */
export function sevenPointMatrices(
  values: ArrayLike<number>,
  count: number,
  sample: readonly number[],
): Matrix3[] {
  equations ??= new Float64Array(63);
  const a = equations;
  for (let n = 0; n < 7; n++) {
    const i = sample[n];
    for (let row = 0; row < 3; row++) {
      const q = row < 2 ? values[(2 + row) * count + i] : 1;
      a[9 * n + 3 * row] = q * values[i];
      a[9 * n + 3 * row + 1] = q * values[count + i];
      a[9 * n + 3 * row + 2] = q;
    }
  }

  // Gaussian elimination, in which each row in turn takes its largest entry as the pivot.
  const pivots = [0, 0, 0, 0, 0, 0, 0];
  let used = 0;
  for (let n = 0; n < 7; n++) {
    const row = 9 * n;
    let pivot = 0;
    let largest = 0;
    for (let k = 0; k < 9; k++) {
      const size = Math.abs(a[row + k]);
      if (size > largest) {
        largest = size;
        pivot = k;
      }
    }
    if (largest < MIN_PIVOT) return [];
    pivots[n] = pivot;
    used |= 1 << pivot;
    const inverse = 1 / a[row + pivot];
    for (let below = row + 9; below < 63; below += 9) {
      const factor = a[below + pivot] * inverse;
      for (let k = 0; k < 9; k++) a[below + k] -= factor * a[row + k];
      a[below + pivot] = 0;
    }
  }

  // Each of the two entries without a pivot gives a solution.
  const solutions: number[][] = [];
  for (let free = 0; free < 9; free++) {
    if (used & (1 << free)) continue;
    const f = [0, 0, 0, 0, 0, 0, 0, 0, 0];
    f[free] = 1;
    for (let n = 6; n >= 0; n--) {
      let sum = 0;
      for (let k = 0; k < 9; k++) sum += a[9 * n + k] * f[k];
      f[pivots[n]] = -sum / a[9 * n + pivots[n]];
    }
    solutions.push(f);
  }
  return singularCombinations(solutions[0], solutions[1]);
}

/**
 * Cholesky's factorisation for the few unknowns of one model, where calling a kernel would cost
 * more than the arithmetic. Matrices are row by row.
 */

/** A pivot this small beside its diagonal entry means that the unknown is not determined. */
const MIN_PIVOT = 1e-13;

/** The lower factor of the symmetric n×n `matrix` + `shift` × I; null unless that is positive definite. */
export function factorise(matrix: readonly number[], n: number, shift = 0): number[] | null {
  const lower = matrix.slice();
  for (let i = 0; i < n; i++) {
    lower[i * n + i] += shift;
    for (let j = 0; j <= i; j++) {
      let sum = lower[i * n + j];
      for (let k = 0; k < j; k++) sum -= lower[i * n + k] * lower[j * n + k];
      if (j < i) lower[i * n + j] = sum / lower[j * n + j];
      else if (sum > MIN_PIVOT * lower[i * n + i]) lower[i * n + i] = Math.sqrt(sum);
      else return null;
    }
  }
  return lower;
}

/** Solves L Lᵀ x = b. */
export function substitute(lower: readonly number[], b: readonly number[]): number[] {
  const n = b.length;
  const x = b.slice();
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < i; k++) x[i] -= lower[i * n + k] * x[k];
    x[i] /= lower[i * n + i];
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let k = i + 1; k < n; k++) x[i] -= lower[k * n + i] * x[k];
    x[i] /= lower[i * n + i];
  }
  return x;
}

export function traceOf(matrix: readonly number[], n: number): number {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += matrix[i * n + i];
  return sum;
}

import { factorise, traceOf } from '../solver/cholesky.js';

/** A least-squares problem near one model: its cost, JᵀJ row by row, and Jᵀr. */
export interface NormalEquations {
  readonly cost: number;
  readonly hessian: number[];
  readonly gradient: number[];
}

/** Reads what `moments` in `robust/model.h` gives for rows of n derivatives and a residual. */
export function equationsOf(moments: Float64Array, n: number): NormalEquations {
  const [hessian, gradient]: number[][] = [[], []];
  for (let i = 0, at = 0; i < n; i++) {
    for (let j = 0; j < n; j++) hessian.push(moments[at++]);
    gradient.push(moments[at++]);
  }
  return { cost: moments[moments.length - 1], hessian, gradient };
}

function inner(a: readonly number[], b: readonly number[], offset = 0): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[offset + i];
  return sum;
}

/** The same direction at a length of 1. */
export function unit(values: readonly number[]): number[] {
  const factor = 1 / Math.sqrt(inner(values, values));
  return values.map((value) => value * factor);
}

/** Changes the equations so that their solution is the best step at right angles to `direction`. */
export function holdStill(
  { hessian, gradient }: NormalEquations,
  direction: readonly number[],
): void {
  const [n, u] = [gradient.length, unit(direction)];
  const pull = u.map((_, i) => inner(u, hessian, i * n));
  const stiffness = inner(u, pull) + traceOf(hessian, n) / n;
  const slope = inner(u, gradient);
  for (let i = 0; i < n; i++) {
    gradient[i] -= slope * u[i];
    const along = stiffness * u[i] - pull[i];
    for (let j = 0; j < n; j++) hessian[i * n + j] += along * u[j] - u[i] * pull[j];
  }
}

/** A direction this soft beside the others is free, to within the rounding of 32-bit points. */
const MIN_STIFFNESS = 1e-12;

/** Whether the equations, in unknowns of like scale, have just one solution. */
export function isDetermined({ hessian, gradient: { length } }: NormalEquations): boolean {
  return factorise(hessian, length, -MIN_STIFFNESS * traceOf(hessian, length)) !== null;
}

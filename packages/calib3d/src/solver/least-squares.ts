/** The one non-linear least-squares solver: Levenberg–Marquardt. */
import { factorise, substitute, traceOf } from './cholesky.js';

/** A problem near one model. How it solves its normal equations, dense or in blocks, is its own. */
export interface Linearisation {
  readonly cost: number;
  /** The step that solves (JᵀJ + damping × scale) δ = Jᵀr, to be subtracted; null if none does. */
  step(damping: number): readonly number[] | null;
}

export interface LeastSquaresProblem<Model> {
  linearise(model: Model): Linearisation;
  subtract(model: Model, step: readonly number[]): Model;
}

export interface Stopping {
  readonly maxIterations: number;
  /** Stop once a step changes the cost by less than this share of it. */
  readonly tolerance: number;
  /** Told after each step how many have been tried. */
  readonly onStep?: (count: number) => void;
}

/** The linearisation with the dense normal equations `hessian` δ = `gradient`, in unknowns of like scale. */
export function denseLinearisation(
  cost: number,
  hessian: readonly number[],
  gradient: readonly number[],
): Linearisation {
  const n = gradient.length;
  return {
    cost,
    step(damping) {
      const lower = factorise(hessian, n, (damping * traceOf(hessian, n)) / n);
      return lower && substitute(lower, gradient);
    },
  };
}

const INITIAL_DAMPING = 1e-7;
const MAX_DAMPING = 1e6;

/** The model of least cost that is reached from `start`. It never costs more than `start`. */
export function minimise<Model>(
  problem: LeastSquaresProblem<Model>,
  start: Model,
  { maxIterations, tolerance, onStep }: Stopping,
): { model: Model; cost: number } {
  let model = start;
  let current = problem.linearise(model);
  let damping = INITIAL_DAMPING;
  for (let i = 0; i < maxIterations && damping < MAX_DAMPING; i++) {
    const step = current.step(damping);
    const candidate = step && problem.subtract(model, step);
    const next = candidate && problem.linearise(candidate);
    const gain = next ? current.cost - next.cost : Number.NaN;
    if (candidate && next && gain > 0) {
      model = candidate;
      current = next;
      damping /= 10;
    } else {
      damping = Math.max(damping * 100, INITIAL_DAMPING);
    }
    onStep?.(i + 1);
    if (Math.abs(gain) <= tolerance * current.cost) break;
  }
  return { model, cost: current.cost };
}

import { denseLinearisation, minimise, type Stopping } from '../solver/least-squares.js';
import type { Estimator, Loss, Model } from './estimator.js';

/** Enough to tell a good model from a better one. */
export const ROUGHLY: Stopping = { maxIterations: 10, tolerance: 1e-3 };
export const EXACTLY: Stopping = { maxIterations: 50, tolerance: 1e-9 };

/** The model of least total loss near `start`, and that total. */
export function optimise(
  problem: Pick<Estimator, 'normalEquations' | 'subtract'>,
  start: Model,
  loss: Loss,
  stopping: Stopping,
): { model: Model; cost: number } {
  const linearise = (model: Model) => {
    const { cost, hessian, gradient } = problem.normalEquations(model, loss);
    return denseLinearisation(cost, hessian, gradient);
  };
  const subtract = (model: Model, step: readonly number[]) => problem.subtract(model, step);
  return minimise({ linearise, subtract }, start, stopping);
}

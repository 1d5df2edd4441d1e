import type { Mat } from '@cv/core';
import type { Kernel } from '@cv/core/internal';
import type { NormalEquations } from './normal-equations.js';

/** The numbers of a model, as its kernels take them. */
export type Model = readonly number[];

/**
 * What a datum with the squared error e costs: e / (1 + e / scale), which is Geman and McClure's
 * loss, and no more than the squared error `limit` does. Either may be infinite.
 */
export interface Loss {
  readonly limit: number;
  readonly scale: number;
}

/** The loss of plain least squares. */
export const SQUARES: Loss = { limit: Infinity, scale: Infinity };

/** What does not depend on the data. */
export interface ModelKind {
  /** The numbers in a model. */
  readonly size: number;
  /** The fewest data that determine a model. */
  readonly sampleSize: number;
  /** The cost and the number of inliers of each of many models, in one call. */
  readonly scores: Kernel<readonly [Mat, Mat, number, number], Float64Array>;
  /** The squared error of each datum under each of many models. */
  readonly errors: Kernel<readonly [Mat, Mat, Mat], unknown>;
}

/** One kind of model, with the data to fit it to. The robust methods need nothing else of it. */
export interface Estimator {
  readonly kind: ModelKind;
  /** Doubles, with a column for each datum. They must not change. */
  readonly data: Mat;
  /** Appends the models that fit these data exactly; none if they are degenerate. */
  fitSample(sample: readonly number[], models: Model[]): void;
  normalEquations(model: Model, loss: Loss): NormalEquations;
  /** Takes a step that solves those equations. */
  subtract(model: Model, step: readonly number[]): Model;
  /** Other models that may explain these inliers as well, and that samples seldom lead to. */
  rivals?(model: Model, inliers: Uint8Array, limit: number): Model[];
}

/** What a robust method ends with. */
export interface Search {
  /** It has yet to be polished. Null if no sample gave one. */
  readonly model: Model | null;
  /** The squared error that inliers are below. */
  readonly limit: number;
}

/** A model, and which data agree with it. */
export interface Consensus {
  readonly model: Model;
  /** 1 for each inlier, and 0 for the others. */
  readonly inliers: Uint8Array;
  /** The squared error that inliers are below. */
  readonly limit: number;
}

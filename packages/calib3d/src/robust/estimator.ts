import type { Mat } from '@cv/core';

/**
 * What a datum with the squared error e costs: e / (1 + e / scale), which is Geman and McClure's
 * loss, and no more than the squared error `limit` does. Either may be infinite.
 */
export interface Loss {
  readonly limit: number;
  readonly scale: number;
}

/** One kind of model, with the data to fit it to. The robust methods need nothing else of it. */
export interface Estimator<Model> {
  /** The number of data. */
  readonly count: number;
  /** The fewest data that determine a model. */
  readonly sampleSize: number;
  /** Appends the models that fit these data exactly; none if they are degenerate. */
  fitSample(sample: readonly number[], models: Model[]): void;
  /** Fills a CV_64F row of `errors` for each model with the squared error of each datum. */
  measure(models: readonly Model[], errors: Mat): void;
  /** A nearby model of about the least total loss, and that total. */
  refine(model: Model, loss: Loss): { model: Model; cost: number };
  /** The final fit: weighted least squares over the data whose squared error is below `limit`. */
  polish(model: Model, limit: number): Model;
}

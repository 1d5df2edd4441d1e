/** What the calls of every model take and give. */
import type { InputArray, Mat, TypedArray } from '@cv/core';
import type { PredictFlags, TrainFlags } from './flags.js';

/** The options that every model's `train` has. */
export interface TrainOptions {
  /** Called as the work goes on, with how many steps are done and how many there are at most. */
  onProgress?: (done: number, total: number) => void;
}

/** The options of `train` for the models that need complete numbers, as all but the trees do. */
export interface NumericTrainOptions extends TrainOptions {
  /**
   * Fills missing values with the mean, gives each category a variable of its own and, for `SVM`
   * and `KNearest`, standardises variables whose spreads differ. The model then does the same
   * whenever it predicts. Default: false.
   */
  prepare?: boolean;
}

/** The options of `train` for the models that can go on learning. */
export interface UpdateOptions extends NumericTrainOptions {
  /** `UPDATE_MODEL` adds to what the model knows. Default: 0. */
  flags?: TrainFlags;
}

/** The options that every model's `predict` has. */
export interface PredictOptions {
  /** `RAW_OUTPUT`, for the models that have such a value. Default: 0. */
  flags?: PredictFlags;
  /** Shaped like the samples, and not zero where a value is unknown. NaN says the same. */
  missing?: InputArray | null;
}

/** One sample, with a number for each variable. */
export type PlainSample = readonly number[] | TypedArray;

/** What `calcError` finds. */
export interface ModelError {
  /** For a classifier, the percentage that is wrong; otherwise, the mean squared error. */
  error: number;
  /** What was predicted for each sample, as rows of CV_32F. */
  predictions: Mat;
}

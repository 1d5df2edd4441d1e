import type { Flag } from '@cv/core';

/** Whether the samples of a matrix are its rows or its columns. */
export type SampleLayout = Flag<'SampleLayout'>;
/** Each row is a sample. */
export const ROW_SAMPLE: SampleLayout = 0;
/** Each column is a sample. */
export const COL_SAMPLE: SampleLayout = 1;

/** How the values of a variable compare. */
export type VariableType = Flag<'VariableType'>;
/** Numbers, whose order means something. */
export const VAR_ORDERED: VariableType = 0;
/** The same as {@link VAR_ORDERED}. */
export const VAR_NUMERICAL: VariableType = 0;
/** Whole numbers that only name a category. */
export const VAR_CATEGORICAL: VariableType = 1;

/** What `predict` gives. */
export type PredictFlags = Flag<'PredictFlags'>;
/** Gives the value that decides the class, such as a sum of votes, in place of its label. */
export const RAW_OUTPUT: PredictFlags = 1;

/** How `train` treats what a model knows already. */
export type TrainFlags = Flag<'TrainFlags'>;
/** Adds the new samples to what the model knows, in place of starting afresh. */
export const UPDATE_MODEL: TrainFlags = 1;

export * from './flags.js';
export type { ModelKind, ModelSource } from './model-file.js';
export type {
  ModelError,
  NumericTrainOptions,
  PlainSample,
  PredictOptions,
  TrainOptions,
  UpdateOptions,
} from './options.js';
export type { ColumnSchema, TableSchema } from './schema.js';
export { StatModel } from './stat-model.js';
export { type SampleOptions, type Selection, type SplitOptions, TrainData } from './train-data.js';

export * from './flags.js';
export type { ModelKind, ModelSource } from './model-file.js';
export type { ColumnSchema, TableSchema } from './schema.js';
export {
  type ModelError,
  type NumericTrainOptions,
  type PlainSample,
  type PredictOptions,
  StatModel,
  type TrainOptions,
  type UpdateOptions,
} from './stat-model.js';
export { type SampleOptions, type Selection, type SplitOptions, TrainData } from './train-data.js';

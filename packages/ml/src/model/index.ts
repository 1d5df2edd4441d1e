export * from './flags.js';
export type { ModelKind, ModelSource } from './model-file.js';
export type { ColumnSchema, TableSchema } from './schema.js';
export {
  type ModelError,
  type PlainSample,
  type PredictOptions,
  StatModel,
  type TrainOptions,
} from './stat-model.js';
export { type SampleOptions, type Selection, type SplitOptions, TrainData } from './train-data.js';

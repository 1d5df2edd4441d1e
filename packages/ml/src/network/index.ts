export { ANN_MLP } from './ann-mlp.js';
export type {
  ActivationFunction,
  ANN_MLPOptions,
  ANN_MLPSettings,
  TrainingMethod,
} from './settings.js';

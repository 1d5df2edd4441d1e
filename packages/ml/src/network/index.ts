export { ANN_MLP } from './ann-mlp.js';
export type {
  ActivationFunction,
  ANN_MLPOptions,
  TrainingMethod,
} from './settings.js';

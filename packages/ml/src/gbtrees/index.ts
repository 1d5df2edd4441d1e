export * from './gb-trees.js';
export {
  ABSOLUTE_LOSS,
  DEVIANCE_LOSS,
  type GBTreesOptions,
  HUBER_LOSS,
  type LossFunctionType,
  SQUARED_LOSS,
} from './settings.js';

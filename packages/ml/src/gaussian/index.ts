export {
  type Clustering,
  type ClusterPrediction,
  EM,
  type EMOptions,
  type EMTrainOptions,
} from './em.js';
export type { CovarianceType, Responsibilities } from './mixture.js';
export { type ClassDensities, NormalBayesClassifier } from './normal-bayes-classifier.js';
export type { InitialMixture } from './starts.js';

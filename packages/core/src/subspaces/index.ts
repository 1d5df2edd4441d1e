export * from './calc-covar-matrix.js';
export * from './lda.js';
export * from './mahalanobis.js';
export { PCA, type PCAOptions } from './pca.js';
export * from './pca-functions.js';

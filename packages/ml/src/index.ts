export * from './gaussian/index.js';
export * from './gbtrees/index.js';
export { loadModel, type Model } from './load-model.js';
export * from './model/index.js';
export * from './neighbours/index.js';
export * from './network/index.js';
export * from './svm/index.js';
export * from './tables/index.js';
export * from './trees/index.js';

export * from './gaussian/index.js';
export * from './model/index.js';
export * from './neighbours/index.js';
export * from './network/index.js';
export * from './svm/index.js';

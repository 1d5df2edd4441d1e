export * from './gaussian/index.js';
export * from './gbtrees/index.js';
export * from './model/index.js';
export * from './model/index.js';
export * from './neighbours/index.js';
export * from './network/index.js';
export * from './svm/index.js';
export * from './trees/index.js';

export * from './threshold/index.js';
export * from './filter/index.js';
export * from './resize/index.js';

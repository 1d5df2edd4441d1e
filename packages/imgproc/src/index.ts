export * from './colour/index.js';
export * from './drawing/index.js';
export * from './filter/index.js';
export * from './maps/index.js';
export * from './resize/index.js';
export * from './threshold/index.js';
export * from './warp/index.js';

export * from './adaptive-threshold.js';
export * from './flags.js';
export * from './threshold.js';

export * from './flags.js';
export * from './threshold.js';

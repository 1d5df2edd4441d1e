export * from './distance-transform.js';
export * from './flags.js';

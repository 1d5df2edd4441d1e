export * from './flags.js';
export * from './kmeans.js';
export * from './partition.js';

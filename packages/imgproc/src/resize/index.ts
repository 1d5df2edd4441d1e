export * from './flags.js';
export * from './resize.js';

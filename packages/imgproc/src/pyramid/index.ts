export * from './build-pyramid.js';
export * from './pyr-down.js';
export * from './pyr-up.js';

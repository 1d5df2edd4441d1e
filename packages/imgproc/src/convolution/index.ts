export * from './convolve.js';
export * from './filter-2d.js';
export * from './laplacian.js';

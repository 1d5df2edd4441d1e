export * from './compute-correspond-epilines.js';
export * from './convert-points.js';

export * from './magnitude.js';
export * from './numbers.js';
export * from './patch-nans.js';
export * from './polar.js';
export * from './powers.js';

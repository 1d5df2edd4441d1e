export * from './column-sum.js';
export * from './integral.js';
export * from './rect-std-dev.js';

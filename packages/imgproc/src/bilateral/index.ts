export * from './bilateral-filter.js';

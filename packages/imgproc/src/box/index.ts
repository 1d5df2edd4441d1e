export * from './box-filter.js';

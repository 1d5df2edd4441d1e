export * from './grab-cut.js';

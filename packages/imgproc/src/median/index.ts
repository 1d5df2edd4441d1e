export * from './median-blur.js';

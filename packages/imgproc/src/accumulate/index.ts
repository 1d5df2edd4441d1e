export * from './accumulate.js';

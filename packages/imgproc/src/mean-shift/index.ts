export * from './mean-shift.js';

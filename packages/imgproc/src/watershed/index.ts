export * from './watershed.js';

export * from './inpaint.js';

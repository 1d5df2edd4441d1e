export * from './border-interpolate.js';
export * from './concat.js';
export * from './copy-make-border.js';
export * from './flip.js';
export * from './repeat.js';
export * from './rotate.js';
export * from './transpose.js';

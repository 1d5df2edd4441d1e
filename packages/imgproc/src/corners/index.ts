export * from './corner-measures.js';
export * from './corner-sub-pix.js';
export * from './good-features.js';
export * from './pre-corner-detect.js';

export * from './bitwise.js';
export * from './compare.js';
export * from './in-range.js';
export * from './lut.js';
export * from './shift.js';

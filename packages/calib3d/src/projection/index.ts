export * from './compose-rt.js';
export * from './decompose-projection-matrix.js';
export * from './mat-mul-deriv.js';
export * from './rq-decomp-3x3.js';

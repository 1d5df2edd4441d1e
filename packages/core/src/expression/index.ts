export * from './mat-expr.js';

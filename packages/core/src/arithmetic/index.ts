export * from './add.js';
export * from './add-weighted.js';
export type { ArithmeticOptions } from './combine.js';
export * from './convert-scale-abs.js';
export * from './min-max.js';
export * from './multiply.js';
export type { MaskedOutputOptions, Operand } from './operands.js';

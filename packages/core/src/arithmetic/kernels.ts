import { coreArithmetic } from '@cv/wasm/core/arithmetic';
import { defineKernel } from '../registry/kernel.js';

export const arithmeticKernel = defineKernel(coreArithmetic, 'arithmetic', [
  'in? a',
  'in? b',
  'numbers scalar',
  'out dst',
  'int operation',
  'numbers weights',
]);
export const arithmeticMaskedKernel = defineKernel(coreArithmetic, 'arithmeticMasked', [
  'in? a',
  'in? b',
  'numbers scalar',
  'in mask',
  'inout dst',
  'int operation',
  'numbers weights',
]);
export const convertScaleAbsKernel = defineKernel(coreArithmetic, 'convertScaleAbs', [
  'in src',
  'out dst',
  'double alpha',
  'double beta',
]);

import { coreLogic } from '@cv/wasm/core/logic';
import { defineKernel } from '../registry/kernel.js';

export const bitwiseKernel = defineKernel(coreLogic, 'bitwise', [
  'in? a',
  'in? b',
  'numbers scalar',
  'out dst',
  'int operation',
]);
export const bitwiseMaskedKernel = defineKernel(coreLogic, 'bitwiseMasked', [
  'in? a',
  'in? b',
  'numbers scalar',
  'in mask',
  'inout dst',
  'int operation',
]);
export const shiftBitsKernel = defineKernel(coreLogic, 'shiftBits', [
  'in src',
  'numbers bits',
  'out dst',
  'bool left',
]);
export const compareKernel = defineKernel(coreLogic, 'compare', [
  'in? a',
  'in? b',
  'numbers scalar',
  'out dst',
  'int relation',
]);
export const inRangeKernel = defineKernel(coreLogic, 'inRange', [
  'in src',
  'in? low',
  'numbers lowValues',
  'in? high',
  'numbers highValues',
  'out dst',
]);
export const lookUpKernel = defineKernel(coreLogic, 'lookUp', ['in src', 'in table', 'out dst']);

import { coreLayout } from '@cv/wasm/core/layout';
import { defineKernel } from '../registry/kernel.js';

export const flipKernel = defineKernel(coreLayout, 'flip', [
  'in src',
  'out dst',
  'bool reverseRows',
  'bool reverseCols',
]);
export const transposeKernel = defineKernel(coreLayout, 'transpose', [
  'in src',
  'out dst',
  'bool reverseSrcRows',
  'bool reverseDstRows',
]);
export const copyMakeBorderKernel = defineKernel(coreLayout, 'copyMakeBorder', [
  'in src',
  'out dst',
  'int top',
  'int left',
  'int mode',
  'numbers value',
]);

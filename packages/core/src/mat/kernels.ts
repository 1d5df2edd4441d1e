import { coreMat } from '@cv/wasm/core/mat';
import { defineKernel } from '../registry/kernel.js';

export const copyKernel = defineKernel(coreMat, 'copy', ['in src', 'out dst']);
export const copyMaskedKernel = defineKernel(coreMat, 'copyMasked', [
  'in src',
  'in mask',
  'inout dst',
]);
export const fillKernel = defineKernel(coreMat, 'fill', ['numbers value', 'out dst']);
export const fillMaskedKernel = defineKernel(coreMat, 'fillMasked', [
  'numbers value',
  'in mask',
  'inout dst',
]);
export const convertScaledKernel = defineKernel(coreMat, 'convertScaled', [
  'in src',
  'out dst',
  'double alpha',
  'double beta',
]);

import { coreSpectra } from '@cv/wasm/core/spectra';
import { defineKernel } from '../registry/kernel.js';

export const fourierTransformKernel = defineKernel(coreSpectra, 'fourierTransform', [
  'in src',
  'out dst',
  'int flags',
  'int usedRows',
]);
export const cosineTransformKernel = defineKernel(coreSpectra, 'cosineTransform', [
  'in src',
  'out dst',
  'int flags',
]);
export const multiplySpectraKernel = defineKernel(coreSpectra, 'multiplySpectra', [
  'in a',
  'in b',
  'out dst',
  'bool rowsOnly',
  'bool conjugate',
  'double scale',
]);

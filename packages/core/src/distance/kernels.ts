import { coreDistance } from '@cv/wasm/core/distance';
import { defineKernel } from '../registry/kernel.js';

export const rowDistancesKernel = defineKernel(coreDistance, 'rowDistances', [
  'in query',
  'in train',
  'out distances',
  'int norm',
]);
export const nearestRowsKernel = defineKernel(coreDistance, 'nearestRows', [
  'in query',
  'in train',
  'in? mask',
  'out indices',
  'out distances',
  'int norm',
  'bool maskIsTransposed',
]);
export const rowsWithinKernel = defineKernel(
  coreDistance,
  'rowsWithin',
  ['in query', 'in train', 'in? mask', 'int norm', 'double radius'],
  'double[]',
);

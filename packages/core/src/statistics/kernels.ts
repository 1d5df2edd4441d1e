import { coreStatistics } from '@cv/wasm/core/statistics';
import { defineKernel } from '../registry/kernel.js';

export const channelSumsKernel = defineKernel(
  coreStatistics,
  'channelSums',
  ['in src', 'in? mask', 'bool absolute', 'bool squares'],
  'double[]',
);
export const normKernel = defineKernel(
  coreStatistics,
  'norm',
  ['in a', 'in? b', 'in? mask', 'int type'],
  'double',
);
export const minMaxKernel = defineKernel(
  coreStatistics,
  'minMax',
  ['in src', 'in? mask'],
  'double[]',
);
export const firstOutOfRangeKernel = defineKernel(
  coreStatistics,
  'firstOutOfRange',
  ['in src', 'double low', 'double high'],
  'double',
);
export const countNonZeroKernel = defineKernel(
  coreStatistics,
  'countNonZero',
  ['in src'],
  'double',
);
export const findNonZeroKernel = defineKernel(coreStatistics, 'findNonZero', [
  'in src',
  'out points',
]);
export const reduceKernel = defineKernel(coreStatistics, 'reduce', [
  'in src',
  'out dst',
  'bool toColumn',
  'int reduction',
]);

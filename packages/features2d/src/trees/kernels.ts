import { defineKernel } from '@cv/core/internal';
import { features2dTrees } from '@cv/wasm/features2d/trees';

export const countLeavesKernel = defineKernel(features2dTrees, 'countLeaves', [
  'in patches',
  'in tests',
  'inout counts',
  'int row',
]);

export const sumLeavesKernel = defineKernel(features2dTrees, 'sumLeaves', [
  'in patches',
  'in tests',
  'in table',
  'double scale',
  'out sums',
]);

import { coreClustering } from '@cv/wasm/core/clustering';
import { defineKernel } from '../registry/kernel.js';

export const kmeansKernel = defineKernel(
  coreClustering,
  'kmeans',
  [
    'in data',
    'inout labels',
    'out centres',
    'inout state',
    'int iterations',
    'double epsilon',
    'int attempts',
    'int flags',
  ],
  'double',
);

import { defineKernel } from '@cv/core/internal';
import { mlTrees } from '@cv/wasm/ml/trees';

export const findBinEdgesKernel = defineKernel(
  mlTrees,
  'findBinEdges',
  ['in samples', 'out edges', 'out medians'],
  'int[]',
);

export const binSamplesKernel = defineKernel(mlTrees, 'binSamples', [
  'in samples',
  'in edges',
  'in layout',
  'out bins',
]);

export const drawBagsKernel = defineKernel(mlTrees, 'drawBags', [
  'out bags',
  'bool withRepeats',
  'double portion',
  'int seed',
  'int firstBag',
]);

export const growTreesKernel = defineKernel(
  mlTrees,
  'growTrees',
  [
    'in bins',
    'in transposedBins',
    'in layout',
    'in targets',
    'in bags',
    'out leaves',
    'int classes',
    'int maxDepth',
    'int minSplit',
    'int activeVariables',
    'double minGain',
    'double l2',
    'double minWeight',
    'double tolerance',
    'bool learnsMissing',
    'int seed',
    'int firstTree',
  ],
  'double[]',
);

export const lossTargetsKernel = defineKernel(mlTrees, 'lossTargets', [
  'in responses',
  'in weights',
  'in scores',
  'out targets',
  'int loss',
  'double huberDelta',
]);

export const adaBoostTargetsKernel = defineKernel(mlTrees, 'adaBoostTargets', [
  'in signs',
  'in weights',
  'in scores',
  'out targets',
  'double rate',
  'bool isLogit',
]);

export const addLeafValuesKernel = defineKernel(mlTrees, 'addLeafValues', [
  'in leaves',
  'in values',
  'inout scores',
]);

export const weightedQuantileKernel = defineKernel(
  mlTrees,
  'weightedQuantile',
  ['in values', 'in weights', 'double share'],
  'double',
);

export const robustLeafValuesKernel = defineKernel(
  mlTrees,
  'robustLeafValues',
  [
    'in responses',
    'in weights',
    'in scores',
    'in bag',
    'in leaves',
    'int nodes',
    'double huberDelta',
  ],
  'double[]',
);

export const sumTreesKernel = defineKernel(mlTrees, 'sumTrees', [
  'in samples',
  'in spans',
  'in nodes',
  'in values',
  'in words',
  'in categoryRanges',
  'in categoryValues',
  'out sums',
  'bool vote',
]);

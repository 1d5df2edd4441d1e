import { defineKernel } from '@cv/core/internal';
import { mlNetwork } from '@cv/wasm/ml/network';

export const activateLayerKernel = defineKernel(mlNetwork, 'activateLayer', [
  'inout sums',
  'in biases',
  'out? slopes',
  'numbers activation',
]);
export const scaleColumnsKernel = defineKernel(mlNetwork, 'scaleColumns', [
  'in src',
  'in scales',
  'out dst',
]);
export const passErrorsKernel = defineKernel(mlNetwork, 'passErrors', [
  'inout errors',
  'in slopes',
  'inout biasGradient',
]);
export const rpropStepKernel = defineKernel(mlNetwork, 'rpropStep', [
  'inout weights',
  'inout gradient',
  'inout state',
  'double growth',
  'double shrinkage',
  'double least',
  'double most',
]);
export const backpropEpochKernel = defineKernel(
  mlNetwork,
  'backpropEpoch',
  [
    'in inputs',
    'in targets',
    'in? sampleWeights',
    'in order',
    'in sizes',
    'inout weights',
    'inout changes',
    'numbers activation',
    'double rate',
    'double momentum',
  ],
  'double',
);

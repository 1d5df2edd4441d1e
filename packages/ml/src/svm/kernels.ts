import { defineKernel } from '@cv/core/internal';
import { mlSvm } from '@cv/wasm/ml/svm';

export const svmTrainKernel = defineKernel(
  mlSvm,
  'svmTrain',
  [
    'in samples',
    'in? responses',
    'in problems',
    'int kind',
    'numbers kernel',
    'double nu',
    'double p',
    'int maxCount',
    'double epsilon',
    'double cacheBytes',
  ],
  'double[]',
);
export const svmPredictKernel = defineKernel(mlSvm, 'svmPredict', [
  'in samples',
  'in vectors',
  'in alphas',
  'in indices',
  'in ends',
  'in rhos',
  'in? labels',
  'out results',
  'numbers kernel',
]);

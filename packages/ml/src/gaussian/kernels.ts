import { defineKernel } from '@cv/core/internal';
import { mlGaussian } from '@cv/wasm/ml/gaussian';

export const gaussianDensitiesKernel = defineKernel(mlGaussian, 'gaussianDensities', [
  'in samples',
  'in means',
  'in? axes',
  'in precisions',
  'in offsets',
  'out best',
  'out? densities',
  'out? logLikelihoods',
]);
export const weightedScattersKernel = defineKernel(mlGaussian, 'weightedScatters', [
  'in samples',
  'in weights',
  'in means',
  'out scatters',
]);

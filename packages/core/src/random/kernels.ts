import { coreRandom } from '@cv/wasm/core/random';
import { defineKernel } from '../registry/kernel.js';

export const fillUniformKernel = defineKernel(coreRandom, 'fillUniform', [
  'out dst',
  'inout state',
  'numbers low',
  'numbers high',
]);
export const fillNormalKernel = defineKernel(coreRandom, 'fillNormal', [
  'out dst',
  'inout state',
  'numbers mean',
  'numbers deviation',
]);
export const drawNormalKernel = defineKernel(coreRandom, 'drawNormal', ['inout state'], 'double');
export const shuffleElementsKernel = defineKernel(coreRandom, 'shuffleElements', [
  'inout matrix',
  'inout state',
  'double swaps',
]);

import { coreTransform } from '@cv/wasm/core/transform';
import { defineKernel } from '../registry/kernel.js';

export const transformChannelsKernel = defineKernel(coreTransform, 'transformChannels', [
  'in src',
  'out dst',
  'in matrix',
]);

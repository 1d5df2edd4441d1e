import { coreChannels } from '@cv/wasm/core/channels';
import { defineKernel } from '../registry/kernel.js';

export const splitKernel = defineKernel(coreChannels, 'split', [
  'in src',
  'out a',
  'out b',
  'out? c',
  'out? d',
]);
export const mergeKernel = defineKernel(coreChannels, 'merge', [
  'in a',
  'in b',
  'in? c',
  'in? d',
  'out dst',
]);
export const mixChannelsKernel = defineKernel(coreChannels, 'mixChannels', [
  'in a',
  'in? b',
  'in? c',
  'in? d',
  'inout dst',
  'numbers origins',
]);
export const pickChannelsKernel = defineKernel(coreChannels, 'pickChannels', [
  'in src',
  'out dst',
  'numbers origins',
]);

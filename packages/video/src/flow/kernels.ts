import { defineKernel } from '@cv/core/internal';
import { videoFarneback } from '@cv/wasm/video/farneback';
import { videoLucasKanade } from '@cv/wasm/video/lucas-kanade';

export const lucasKanadeLevelKernel = defineKernel(videoLucasKanade, 'lucasKanadeLevel', [
  'in previous',
  'in next',
  'in from',
  'inout to',
  'out status',
  'out errors',
  'int level',
  'int width',
  'int height',
  'int steps',
  'double epsilon',
  'double minEigenvalue',
  'bool differences',
]);
export const polynomialExpansionKernel = defineKernel(videoFarneback, 'polynomialExpansion', [
  'in image',
  'out expansion',
  'int radius',
  'double sigma',
]);
export const refineFlowKernel = defineKernel(videoFarneback, 'refineFlow', [
  'in first',
  'in second',
  'in flow',
  'double gain',
  'out refined',
  'int window',
  'bool gaussian',
]);

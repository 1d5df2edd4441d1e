import { defineKernel } from '@cv/core/internal';
import { imgprocEdges } from '@cv/wasm/imgproc/edges';

export const cannyOfImageKernel = defineKernel(imgprocEdges, 'cannyOfImage', [
  'in src',
  'out dst',
  'double low',
  'double high',
  'bool squared',
]);

export const cannyOfGradientsKernel = defineKernel(imgprocEdges, 'cannyOfGradients', [
  'in dx',
  'in dy',
  'out dst',
  'double low',
  'double high',
  'bool squared',
]);

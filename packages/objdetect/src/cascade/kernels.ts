import { defineKernel } from '@cv/core/internal';
import { objdetectCascade } from '@cv/wasm/objdetect/cascade';

export const scanCascadeKernel = defineKernel(
  objdetectCascade,
  'scanCascade',
  [
    'in sums',
    'in? squares',
    'in? tilted',
    'in stages',
    'in nodes',
    'in corners',
    'int width',
    'int height',
    'int step',
  ],
  'int[]',
);

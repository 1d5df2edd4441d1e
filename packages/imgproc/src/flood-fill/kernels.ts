import { defineKernel } from '@cv/core/internal';
import { imgprocFloodFill } from '@cv/wasm/imgproc/flood-fill';

export const floodFillKernel = defineKernel(
  imgprocFloodFill,
  'floodFill',
  [
    'inout image',
    'inout? mask',
    'int seedX',
    'int seedY',
    'numbers colour',
    'int maskValue',
    'numbers below',
    'numbers above',
    'bool diagonal',
    'bool fixedRange',
  ],
  'double[]',
);

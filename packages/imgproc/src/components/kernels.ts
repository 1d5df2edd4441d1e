import { defineKernel } from '@cv/core/internal';
import { imgprocComponents } from '@cv/wasm/imgproc/components';

export const connectedComponentsKernel = defineKernel(
  imgprocComponents,
  'connectedComponents',
  ['in src', 'out labels', 'bool diagonal'],
  'int',
);

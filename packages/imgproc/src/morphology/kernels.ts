import { defineKernel } from '@cv/core/internal';
import { imgprocMorphology } from '@cv/wasm/imgproc/morphology';

export const morphRectangleKernel = defineKernel(imgprocMorphology, 'morphRectangle', [
  'in src',
  'out dst',
  'bool dilates',
  'int width',
  'int height',
  'int anchorX',
  'int anchorY',
  'int border',
  'numbers borderValue',
]);

export const morphShapeKernel = defineKernel(imgprocMorphology, 'morphShape', [
  'in src',
  'out dst',
  'bool dilates',
  'in element',
  'int anchorX',
  'int anchorY',
  'int border',
  'numbers borderValue',
]);

import { corePerspective } from '@cv/wasm/core/perspective';
import { defineKernel } from '../registry/kernel.js';

export const perspectiveTransformKernel = defineKernel(corePerspective, 'perspectiveTransform', [
  'in src',
  'out dst',
  'numbers matrix',
]);

import { coreMaths } from '@cv/wasm/core/maths';
import { defineKernel } from '../registry/kernel.js';

export const exponentialKernel = defineKernel(coreMaths, 'exponential', ['in src', 'out dst']);
export const logarithmKernel = defineKernel(coreMaths, 'logarithm', ['in src', 'out dst']);
export const powerKernel = defineKernel(coreMaths, 'power', [
  'in src',
  'out dst',
  'double exponent',
]);
export const patchNaNsKernel = defineKernel(coreMaths, 'patchNaNs', [
  'in src',
  'out dst',
  'double value',
]);
export const magnitudeKernel = defineKernel(coreMaths, 'magnitude', [
  'in x',
  'in? y',
  'out dst',
  'bool squared',
]);
export const phaseKernel = defineKernel(coreMaths, 'phase', [
  'in x',
  'in y',
  'out angle',
  'bool inDegrees',
]);
export const cartToPolarKernel = defineKernel(coreMaths, 'cartToPolar', [
  'in x',
  'in y',
  'out magnitude',
  'out angle',
  'bool inDegrees',
]);
export const polarToCartKernel = defineKernel(coreMaths, 'polarToCart', [
  'in? magnitude',
  'in angle',
  'out x',
  'out y',
  'bool inDegrees',
]);

import { defineKernel } from '@cv/core/internal';
import { imgprocGrabCut } from '@cv/wasm/imgproc/grab-cut';

export const grabCutKernel = defineKernel(imgprocGrabCut, 'grabCut', [
  'in image',
  'inout mask',
  'inout backgroundModel',
  'inout foregroundModel',
  'int iterations',
  'bool seeded',
  'bool learns',
]);

export const sampleColoursKernel = defineKernel(
  imgprocGrabCut,
  'sampleColours',
  ['in image', 'in mask', 'bool foreground', 'int most'],
  'float[]',
);

import { defineKernel } from '@cv/core/internal';
import { objdetectHog } from '@cv/wasm/objdetect/hog';

const GRID = ['in image', 'numbers across', 'numbers down', 'numbers histogram'] as const;

export const hogDescriptorsKernel = defineKernel(objdetectHog, 'hogDescriptors', [
  ...GRID,
  'out dst',
]);
export const hogDetectKernel = defineKernel(
  objdetectHog,
  'hogDetect',
  [...GRID, 'in detector', 'double bias', 'double threshold'],
  'double[]',
);

import { defineKernel } from '@cv/core/internal';
import { imgprocBilateral } from '@cv/wasm/imgproc/bilateral';

export const bilateralFilterKernel = defineKernel(imgprocBilateral, 'bilateralFilter', [
  'in src',
  'out dst',
  'int radius',
  'double sigmaColour',
  'double sigmaSpace',
  'int border',
]);

import { defineKernel } from '@cv/core/internal';
import { imgprocIntegral } from '@cv/wasm/imgproc/integral';

export const integralKernel = defineKernel(imgprocIntegral, 'integral', [
  'in src',
  'out sum',
  'bool squared',
]);
export const tiltedIntegralKernel = defineKernel(imgprocIntegral, 'tiltedIntegral', [
  'in src',
  'out tilted',
]);
export const columnSumKernel = defineKernel(imgprocIntegral, 'columnSum', ['in src', 'out sum']);
export const windowDeviationKernel = defineKernel(imgprocIntegral, 'windowDeviation', [
  'in sum',
  'in squares',
  'out dst',
]);

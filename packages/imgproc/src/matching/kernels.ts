import { defineKernel } from '@cv/core/internal';
import { imgprocMatching } from '@cv/wasm/imgproc/matching';

export const matchBytesKernel = defineKernel(imgprocMatching, 'matchBytes', [
  'in image',
  'in templ',
  'out dst',
  'int method',
]);
export const byteProductsPerStepKernel = defineKernel(
  imgprocMatching,
  'byteProductsPerStep',
  [],
  'int',
);
export const scoreProductsKernel = defineKernel(imgprocMatching, 'scoreProducts', [
  'in image',
  'in templ',
  'inout dst',
  'numbers offset',
  'int method',
]);

import { defineKernel } from '@cv/core/internal';
import { imgprocAccumulate } from '@cv/wasm/imgproc/accumulate';

export const accumulateImageKernel = defineKernel(imgprocAccumulate, 'accumulateImage', [
  'in src',
  'in? other',
  'in? mask',
  'inout sum',
  'double weight',
  'double decay',
]);

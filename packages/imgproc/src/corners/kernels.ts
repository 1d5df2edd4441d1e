import { defineKernel } from '@cv/core/internal';
import { imgprocCorners } from '@cv/wasm/imgproc/corners';

export const cornerResponseKernel = defineKernel(imgprocCorners, 'cornerResponse', [
  'in src',
  'out dst',
  'int measure',
  'numbers smooth',
  'numbers slope',
  'double scale',
  'int blockSize',
  'double k',
  'int border',
]);

export const preCornerDetectKernel = defineKernel(imgprocCorners, 'preCornerDetect', [
  'in src',
  'out dst',
  'numbers smooth',
  'numbers slope',
  'numbers bend',
  'double scale',
  'int border',
]);

export const strongestCornersKernel = defineKernel(
  imgprocCorners,
  'strongestCorners',
  ['in response', 'in? mask', 'int most', 'double quality', 'double distance'],
  'float[]',
);

export const cornerSubPixKernel = defineKernel(imgprocCorners, 'cornerSubPix', [
  'in image',
  'inout corners',
  'int halfWidth',
  'int halfHeight',
  'int deadX',
  'int deadY',
  'int iterations',
  'double epsilon',
]);

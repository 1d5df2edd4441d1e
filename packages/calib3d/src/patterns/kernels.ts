import { defineKernel } from '@cv/core/internal';
import { calib3dPatterns } from '@cv/wasm/calib3d/patterns';

export const chessJunctionsKernel = defineKernel(
  calib3dPatterns,
  'chessJunctions',
  ['in image', 'int radius', 'int least', 'int most'],
  'float[]',
);
export const centreCornersKernel = defineKernel(
  calib3dPatterns,
  'centreCorners',
  ['in image', 'inout corners', 'double radius'],
  'float[]',
);

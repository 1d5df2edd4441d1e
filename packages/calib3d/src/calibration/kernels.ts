import { defineKernel } from '@cv/core/internal';
import { calib3dCalibration } from '@cv/wasm/calib3d/calibration';

export const viewEquationsKernel = defineKernel(calib3dCalibration, 'viewEquations', [
  'in points',
  'in starts',
  'in poses',
  'out sums',
  'numbers intrinsics',
  'int count',
]);

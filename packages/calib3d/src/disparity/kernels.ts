import { defineKernel } from '@cv/core/internal';
import { calib3dDisparity } from '@cv/wasm/calib3d/disparity';

export const filterSpecklesKernel = defineKernel(calib3dDisparity, 'filterSpeckles', [
  'inout image',
  'int newVal',
  'int maxSpeckleSize',
  'int maxDiff',
]);
export const disparityBilateralFilterKernel = defineKernel(
  calib3dDisparity,
  'disparityBilateralFilter',
  [
    'in disparity',
    'in image',
    'out dst',
    'int radius',
    'int iters',
    'int edgeStep',
    'int maxStep',
    'double sigmaRange',
  ],
);
export const drawColorDispKernel = defineKernel(calib3dDisparity, 'drawColorDisp', [
  'in disparity',
  'out dst',
  'int ndisp',
]);
export const reprojectImageTo3DKernel = defineKernel(calib3dDisparity, 'reprojectImageTo3D', [
  'in disparity',
  'out dst',
  'numbers q',
  'bool handleMissingValues',
]);

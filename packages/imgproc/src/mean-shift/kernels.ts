import { defineKernel } from '@cv/core/internal';
import { imgprocMeanShift } from '@cv/wasm/imgproc/mean-shift';

export const meanShiftModesKernel = defineKernel(imgprocMeanShift, 'meanShiftModes', [
  'in src',
  'out colours',
  'out? positions',
  'int radius',
  'int colourRadius',
  'int maxSteps',
  'double epsilon',
]);

export const averageSegmentsKernel = defineKernel(imgprocMeanShift, 'averageSegments', [
  'inout colours',
  'in positions',
  'int radius',
  'int colourRadius',
  'int minSize',
]);

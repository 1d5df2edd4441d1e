import { defineKernel } from '@cv/core/internal';
import { videoMotion } from '@cv/wasm/video/motion';

export const stampMotionKernel = defineKernel(videoMotion, 'stampMotion', [
  'in silhouette',
  'inout history',
  'double now',
  'double oldest',
]);
export const motionDirectionsKernel = defineKernel(videoMotion, 'motionDirections', [
  'in dx',
  'in dy',
  'in spread',
  'double flat',
  'double least',
  'double most',
  'out mask',
  'out angles',
]);
export const meanTurnKernel = defineKernel(
  videoMotion,
  'meanTurn',
  ['in angles', 'in mask', 'in history', 'double base', 'double now', 'double duration'],
  'double',
);
export const labelMotionKernel = defineKernel(
  videoMotion,
  'labelMotion',
  ['in history', 'out labels', 'double now', 'double step'],
  'int[]',
);

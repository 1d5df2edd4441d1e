import { defineKernel } from '@cv/core/internal';
import { imgprocThreshold } from '@cv/wasm/imgproc/threshold';

export const thresholdKernel = defineKernel(imgprocThreshold, 'threshold', [
  'in src',
  'out dst',
  'double level',
  'double maxValue',
  'int mode',
]);

export const thresholdAgainstMeanKernel = defineKernel(imgprocThreshold, 'thresholdAgainstMean', [
  'in src',
  'in mean',
  'out dst',
  'int offset',
  'int above',
  'int otherwise',
]);

export const otsuLevelKernel = defineKernel(imgprocThreshold, 'otsuLevel', ['in src'], 'int');
export const triangleLevelKernel = defineKernel(
  imgprocThreshold,
  'triangleLevel',
  ['in src'],
  'int',
);

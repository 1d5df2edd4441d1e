import { defineKernel } from '@cv/core/internal';
import { imgprocDrawing } from '@cv/wasm/imgproc/drawing';

export const drawSegmentKernel = defineKernel(imgprocDrawing, 'drawSegment', [
  'inout image',
  'double left',
  'double top',
  'numbers ends',
  'numbers colour',
  'int thickness',
  'int lineType',
]);
export const drawSegmentsKernel = defineKernel(imgprocDrawing, 'drawSegments', [
  'inout image',
  'double left',
  'double top',
  'in segments',
  'numbers colour',
  'int thickness',
  'int lineType',
]);
export const drawCircleKernel = defineKernel(imgprocDrawing, 'drawCircle', [
  'inout image',
  'double x',
  'double y',
  'double radius',
  'numbers colour',
  'int thickness',
  'int lineType',
]);
export const clipSegmentKernel = defineKernel(
  imgprocDrawing,
  'clipSegment',
  ['int cols', 'int rows', 'numbers ends'],
  'double[]',
);
export const segmentPixelsKernel = defineKernel(
  imgprocDrawing,
  'segmentPixels',
  ['int cols', 'int rows', 'numbers ends', 'int lineType', 'bool leftToRight'],
  'int[]',
);

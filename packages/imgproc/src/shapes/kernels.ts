import { defineKernel } from '@cv/core/internal';
import { imgprocShapes } from '@cv/wasm/imgproc/shapes';

export const arcLengthKernel = defineKernel(
  imgprocShapes,
  'arcLength',
  ['in points', 'bool closed'],
  'double',
);

export const signedAreaKernel = defineKernel(imgprocShapes, 'signedArea', ['in points'], 'double');

export const pointBoundsKernel = defineKernel(imgprocShapes, 'pointBounds', [
  'in points',
  'out results',
]);

export const pixelBoundsKernel = defineKernel(imgprocShapes, 'pixelBounds', [
  'in image',
  'out results',
]);

export const pointPolygonTestKernel = defineKernel(
  imgprocShapes,
  'pointPolygonTest',
  ['in points', 'double x', 'double y', 'bool measures'],
  'double',
);

export const isConvexKernel = defineKernel(imgprocShapes, 'isConvex', ['in points'], 'int');

export const polygonMomentsKernel = defineKernel(imgprocShapes, 'polygonMoments', [
  'in points',
  'out results',
]);

export const pointMomentsKernel = defineKernel(imgprocShapes, 'pointMoments', [
  'in points',
  'double x',
  'double y',
  'out results',
]);

export const imageMomentsKernel = defineKernel(imgprocShapes, 'imageMoments', [
  'in image',
  'bool binary',
  'out results',
]);

export const convexHullKernel = defineKernel(
  imgprocShapes,
  'convexHull',
  ['in points', 'bool clockwise'],
  'int[]',
);

export const minAreaRectKernel = defineKernel(imgprocShapes, 'minAreaRect', [
  'in points',
  'out results',
]);

export const minEnclosingCircleKernel = defineKernel(imgprocShapes, 'minEnclosingCircle', [
  'in points',
  'out results',
]);

export const lineScatterKernel = defineKernel(imgprocShapes, 'lineScatter', [
  'in points',
  'numbers line',
  'int loss',
  'double scale',
  'out results',
]);

export const approxPolyDPKernel = defineKernel(
  imgprocShapes,
  'approxPolyDP',
  ['in points', 'double epsilon', 'bool closed'],
  'int[]',
);

import { defineKernel } from '@cv/core/internal';
import { imgprocColour } from '@cv/wasm/imgproc/colour';

export const transformColourKernel = defineKernel(imgprocColour, 'transformColour', [
  'in src',
  'out dst',
  'bool isRgb',
  'bool toRgb',
  'numbers rows',
]);
export const convertHueKernel = defineKernel(imgprocColour, 'convertHue', [
  'in src',
  'out dst',
  'bool isRgb',
  'bool toRgb',
  'bool isHls',
  'int hueRange',
]);
export const convertCieKernel = defineKernel(imgprocColour, 'convertCie', [
  'in src',
  'out dst',
  'bool isRgb',
  'bool toRgb',
  'bool isLuv',
  'bool isLinear',
]);
export const packColourKernel = defineKernel(imgprocColour, 'packColour', [
  'in src',
  'out dst',
  'bool isRgb',
  'bool hasSixGreenBits',
]);
export const unpackColourKernel = defineKernel(imgprocColour, 'unpackColour', [
  'in src',
  'out dst',
  'bool isRgb',
  'bool hasSixGreenBits',
]);
export const premultiplyColourKernel = defineKernel(imgprocColour, 'premultiplyColour', [
  'in src',
  'out dst',
  'bool undoes',
]);
export const decodeYuvKernel = defineKernel(imgprocColour, 'decodeYuv', [
  'in src',
  'out dst',
  'bool isRgb',
  'int layout',
  'bool vFirst',
]);
export const encodeYuvKernel = defineKernel(imgprocColour, 'encodeYuv', [
  'in src',
  'out dst',
  'bool isRgb',
  'int layout',
  'bool vFirst',
]);
export const demosaicKernel = defineKernel(imgprocColour, 'demosaic', [
  'in src',
  'out dst',
  'int firstX',
  'int firstY',
  'bool followsEdges',
]);

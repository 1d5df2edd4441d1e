import { defineKernel } from '@cv/core/internal';
import { imgcodecsPixels } from '@cv/wasm/imgcodecs/pixels';

export const decodedToGreyKernel = defineKernel(imgcodecsPixels, 'decodedToGrey', [
  'in src',
  'out dst',
  'bool isRgb',
]);
export const reorderDecodedKernel = defineKernel(imgcodecsPixels, 'reorderDecoded', [
  'in src',
  'out dst',
  'numbers order',
]);
export const inksToRgbKernel = defineKernel(imgcodecsPixels, 'inksToRgb', ['in src', 'out dst']);
export const shrinkDecodedKernel = defineKernel(imgcodecsPixels, 'shrinkDecoded', [
  'in src',
  'out dst',
  'int factor',
]);

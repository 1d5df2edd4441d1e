import { defineKernel } from '@cv/core/internal';
import { imgprocChannels } from '@cv/wasm/imgproc/channels';

export const colourToGreyKernel = defineKernel(imgprocChannels, 'colourToGrey', [
  'in src',
  'out dst',
  'bool isRgb',
]);
export const reorderColourKernel = defineKernel(imgprocChannels, 'reorderColour', [
  'in src',
  'out dst',
  'numbers order',
]);

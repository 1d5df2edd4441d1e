import { defineKernel } from '@cv/core/internal';
import { imgprocWarp } from '@cv/wasm/imgproc/warp';

const SAMPLING = ['int interpolation', 'int border', 'numbers borderValue'] as const;
const BY_MATRIX = ['numbers matrix', ...SAMPLING] as const;
const BY_MAPS = ['in map1', 'in? map2', ...SAMPLING] as const;

export const warpKernel = defineKernel(imgprocWarp, 'warp', ['in src', 'out dst', ...BY_MATRIX]);
export const warpOverKernel = defineKernel(imgprocWarp, 'warpOver', [
  'in src',
  'inout dst',
  ...BY_MATRIX,
]);
export const remapKernel = defineKernel(imgprocWarp, 'remap', ['in src', 'out dst', ...BY_MAPS]);
export const remapOverKernel = defineKernel(imgprocWarp, 'remapOver', [
  'in src',
  'inout dst',
  ...BY_MAPS,
]);

export const subpixelPatchKernel = defineKernel(imgprocWarp, 'subpixelPatch', [
  'in src',
  'out dst',
  'double left',
  'double top',
]);

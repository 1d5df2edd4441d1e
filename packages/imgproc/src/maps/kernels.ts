import { defineKernel } from '@cv/core/internal';
import { imgprocMaps } from '@cv/wasm/imgproc/maps';

export const convertMapsKernel = defineKernel(imgprocMaps, 'convertMaps', [
  'in map1',
  'in? map2',
  'out dst1',
  'out? dst2',
]);

export const projectRaysKernel = defineKernel(imgprocMaps, 'projectRays', [
  'in columns',
  'in rows',
  'out xmap',
  'out ymap',
  'bool forwardOnly',
]);

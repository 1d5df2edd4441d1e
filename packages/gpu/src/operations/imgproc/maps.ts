import { CV_16S } from '@cv/core';
import type * as declared from '@cv/imgproc/kernels/maps';
import { type DeviceKernel, deviceKernel } from '../../dispatch/device-kernel.js';
import { eachPixel } from '../../dispatch/grid.js';

export const mapKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.convertMapsKernel>('convertMaps', {
    operations: ['convertMaps'],
    run([map1, map2, dst1, dst2], gpu) {
      const [isFixed, toFixed] = [map1.depth === CV_16S, dst1.depth === CV_16S];
      const args = { map1, map2, dst1, dst2, isFixed, toFixed };
      gpu.launch('imgproc/maps.cu:convertMaps', {}, eachPixel(dst1), args);
    },
  }),
  deviceKernel<typeof declared.projectRaysKernel>('projectRays', {
    operations: [
      'buildWarpAffineMaps',
      'buildWarpPerspectiveMaps',
      'buildWarpPlaneMaps',
      'buildWarpCylindricalMaps',
      'buildWarpSphericalMaps',
    ],
    run([columns, rows, xmap, ymap, forwardOnly], gpu) {
      const args = { columns, rows, xmap, ymap, forwardOnly };
      gpu.launch('imgproc/maps.cu:projectRays', {}, eachPixel(xmap), args);
    },
  }),
];

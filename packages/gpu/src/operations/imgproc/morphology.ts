import type { Mat } from '@cv/core';
import { valuesOf } from '@cv/core/internal';
import type * as declared from '@cv/imgproc/kernels/morphology';
import { type DeviceKernel, deviceKernel } from '../../dispatch/device-kernel.js';
import { type Fold, foldRectangles, foldShapes } from './fold.js';

const operations = ['dilate', 'erode', 'morphologyEx'];

function extremum({ depth }: Mat, dilates: boolean, outside: readonly number[]): Fold {
  return { operation: dilates ? 'kGreatest' : 'kLeast', depth, outside };
}

export const morphologyKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.morphRectangleKernel>('morphRectangle', {
    operations,
    run([src, dst, dilates, width, height, anchorX, anchorY, border, outside], gpu) {
      const window = { width, height, anchorX, anchorY, border };
      foldRectangles(gpu, src, dst, window, extremum(src, dilates, outside));
    },
  }),
  deviceKernel<typeof declared.morphShapeKernel>('morphShape', {
    operations,
    run([src, dst, dilates, element, anchorX, anchorY, border, outside], gpu) {
      const shape = { points: valuesOf(element), width: element.cols, height: element.rows };
      const window = { ...shape, anchorX, anchorY, border };
      foldShapes(gpu, src, dst, window, extremum(src, dilates, outside));
    },
  }),
];

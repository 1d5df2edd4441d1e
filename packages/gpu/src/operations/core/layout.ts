import type { Mat } from '@cv/core';
import type * as declared from '@cv/core/kernels/layout';
import { type DeviceKernel, deviceKernel } from '../../dispatch/device-kernel.js';
import { eachValue, type Grid } from '../../dispatch/grid.js';
import { bitsOf } from '../../programs/types.js';
import { pixelOf } from './mat.js';

/** Room for 32 rows of 32 pixels of four floats, and a spare value after each. */
const TILE_BYTES = 32 * (32 * 4 + 1) * 4;

const macrosFor = (mat: Mat) => ({ T: bitsOf(mat), TILE_BYTES });

/** The side of the largest square of pixels that a tile holds. */
function tileSide(mat: Mat): number {
  let side = 32;
  while (side * (side * mat.elemSize() + mat.elemSize1()) > TILE_BYTES) side /= 2;
  return side;
}

export const layoutKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.flipKernel>('flip', {
    operations: ['flip', 'rotate'],
    run([src, dst, reverseRows, reverseCols], gpu) {
      const args = { src, dst, reverseRows, reverseCols };
      gpu.launch('core/layout.cu:flip', macrosFor(dst), eachValue(dst), args);
    },
  }),
  deviceKernel<typeof declared.transposeKernel>('transpose', {
    operations: ['transpose', 'rotate'],
    run([src, dst, reverseSrcRows, reverseDstRows], gpu) {
      const side = tileSide(src);
      const grid: Grid = {
        groups: [Math.ceil(src.cols / side), Math.ceil(src.rows / side)],
        group: [32, 8],
      };
      const args = { src, dst, side, reverseSrcRows, reverseDstRows };
      gpu.launch('core/layout.cu:transpose', macrosFor(dst), grid, args);
    },
  }),
  deviceKernel<typeof declared.copyMakeBorderKernel>('copyMakeBorder', {
    operations: ['copyMakeBorder', 'repeat'],
    run([src, dst, top, left, border, value], gpu) {
      const args = { src, dst, top, left, border, pixel: pixelOf(value, dst) };
      gpu.launch('core/layout.cu:copyMakeBorder', macrosFor(dst), eachValue(dst), args);
    },
  }),
];

import { CV_8U, CV_16U, CV_32F, type Mat } from '@cv/core';
import { saturate } from '@cv/core/internal';
import type * as declared from '@cv/core/kernels/logic';
import {
  type DeviceKernel,
  deviceKernel,
  type Gpu,
  type LaunchArguments,
} from '../../dispatch/device-kernel.js';
import { eachPixel, eachValue } from '../../dispatch/grid.js';
import { bitsOf, floatFor } from '../../programs/types.js';
import { pixelOf } from './mat.js';

const BITWISE = ['bitwise_and', 'bitwise_or', 'bitwise_xor', 'bitwise_not'];

function bitwise(gpu: Gpu, scalar: readonly number[], dst: Mat, others: LaunchArguments): void {
  const args = { ...others, pixel: pixelOf(scalar, dst), dst };
  gpu.launch('core/bitwise.cu:bitwise', { T: bitsOf(dst) }, eachValue(dst), args);
}

export const logicKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.bitwiseKernel>('bitwise', {
    operations: BITWISE,
    pointwise: true,
    run: ([a, b, scalar, dst, operation], gpu) =>
      bitwise(gpu, scalar, dst, { a, b, mask: null, operation }),
  }),
  deviceKernel<typeof declared.bitwiseMaskedKernel>('bitwiseMasked', {
    operations: BITWISE,
    pointwise: true,
    run: ([a, b, scalar, mask, dst, operation], gpu) =>
      bitwise(gpu, scalar, dst, { a, b, mask, operation }),
  }),
  deviceKernel<typeof declared.shiftBitsKernel>('shiftBits', {
    operations: ['lshift', 'rshift'],
    pointwise: true,
    run([src, bits, dst, left], gpu) {
      const args = { src, bits, dst, left, isSigned: src.depth !== CV_8U && src.depth !== CV_16U };
      gpu.launch('core/bitwise.cu:shiftBits', { T: bitsOf(dst) }, eachValue(dst), args);
    },
  }),
  deviceKernel<typeof declared.compareKernel>('compare', {
    operations: ['compare'],
    pointwise: true,
    run([a, b, scalar, dst, relation], gpu) {
      const { depth } = (a ?? b) as Mat;
      // Integers meet the scalar exactly, and floats as it is rounded to their type.
      const fitsSingles = depth === CV_32F || scalar.every((value) => Math.fround(value) === value);
      const macros = { WORK: fitsSingles ? floatFor({ depth }) : 'f64' };
      gpu.launch('core/compare.cu:compare', macros, eachValue(dst), {
        a,
        b,
        depth,
        scalar,
        dst,
        relation,
      });
    },
  }),
  deviceKernel<typeof declared.inRangeKernel>('inRange', {
    operations: ['inRange'],
    pointwise: true,
    run([src, low, lows, high, highs, dst], gpu) {
      const { depth } = src;
      const [lowValues, highValues] = [lows, highs].map((bound) =>
        bound.map((value) => saturate(value, depth)),
      );
      const args = { src, depth, low, lowValues, high, highValues, dst };
      gpu.launch('core/compare.cu:inRange', { WORK: floatFor(src) }, eachPixel(dst), args);
    },
  }),
  deviceKernel<typeof declared.lookUpKernel>('lookUp', {
    operations: ['LUT'],
    run([src, table, dst], gpu) {
      const macros = { INDEX: bitsOf(src), T: bitsOf(dst) };
      gpu.launch('core/lookup.cu:lookUp', macros, eachValue(dst), { src, table, dst });
    },
  }),
];

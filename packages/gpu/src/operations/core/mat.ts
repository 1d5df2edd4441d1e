import { Mat } from '@cv/core';
import type * as declared from '@cv/core/kernels/mat';
import { type DeviceKernel, deviceKernel, type Gpu } from '../../dispatch/device-kernel.js';
import { eachValue } from '../../dispatch/grid.js';
import { bitsOf, floatFor, typeOf } from '../../programs/types.js';

export function copyMatrix(gpu: Gpu, src: Mat, dst: Mat, mask: Mat | null = null): void {
  gpu.launch('core/copy.cu:copyValues', { T: bitsOf(dst) }, eachValue(dst), { src, mask, dst });
}

/** The bytes of a pixel of `like`, from a number for each channel. None, from no numbers. */
export function pixelOf(value: readonly number[], like: Mat): Uint8Array {
  if (value.length === 0) return new Uint8Array();
  return new Uint8Array(Mat.zeros([1, 1], like.type).set(0, 0, value).data.buffer);
}

/** Sets each pixel to `value`, which has a number for each channel. */
export function fillMatrix(
  gpu: Gpu,
  value: readonly number[],
  dst: Mat,
  mask: Mat | null = null,
): void {
  const args = { pixel: pixelOf(value, dst), mask, dst };
  gpu.launch('core/copy.cu:fillValues', { T: bitsOf(dst) }, eachValue(dst), args);
}

/** dst = saturate(src × alpha + beta). */
export function convertMatrix(gpu: Gpu, src: Mat, dst: Mat, alpha = 1, beta = 0): void {
  const macros = { SRC: typeOf(src), DST: typeOf(dst), WORK: floatFor(src, dst) };
  gpu.launch('core/convert.cu:convertScaled', macros, eachValue(dst), { src, dst, alpha, beta });
}

export const matKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.copyKernel>('copy', {
    operations: ['clone', 'copyTo'],
    pointwise: true,
    run: ([src, dst], gpu) => copyMatrix(gpu, src, dst),
  }),
  deviceKernel<typeof declared.copyMaskedKernel>('copyMasked', {
    operations: ['copyTo'],
    pointwise: true,
    run: ([src, mask, dst], gpu) => copyMatrix(gpu, src, dst, mask),
  }),
  deviceKernel<typeof declared.fillKernel>('fill', {
    operations: ['setTo'],
    run: ([value, dst], gpu) => fillMatrix(gpu, value, dst),
  }),
  deviceKernel<typeof declared.fillMaskedKernel>('fillMasked', {
    operations: ['setTo'],
    pointwise: true,
    run: ([value, mask, dst], gpu) => fillMatrix(gpu, value, dst, mask),
  }),
  deviceKernel<typeof declared.convertScaledKernel>('convertScaled', {
    operations: ['convertTo'],
    pointwise: true,
    run: ([src, dst, alpha, beta], gpu) => convertMatrix(gpu, src, dst, alpha, beta),
  }),
];

import type { Mat } from '@cv/core';
import type * as declared from '@cv/core/kernels/maths';
import { type DeviceKernel, deviceKernel, type Gpu } from '../../dispatch/device-kernel.js';
import { eachValue } from '../../dispatch/grid.js';
import { floatFor } from '../../programs/types.js';

/** As in cuda/kernels/core/functions.cu. */
enum Formula {
  Exp,
  Log,
  Sqrt,
  Power,
  WholePower,
  PatchNaN,
}

function apply(gpu: Gpu, formula: Formula, src: Mat, dst: Mat, parameter = 0): void {
  const args = { src, dst, depth: src.depth, formula, parameter, whole: Math.abs(parameter) };
  gpu.launch('core/functions.cu:applyFormula', { WORK: floatFor(src) }, eachValue(dst), args);
}

function formulaOfPower(exponent: number): Formula {
  if (Number.isInteger(exponent) && Math.abs(exponent) < 2 ** 32) return Formula.WholePower;
  return exponent === 0.5 ? Formula.Sqrt : Formula.Power;
}

export const mathsKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.exponentialKernel>('exponential', {
    operations: ['exp'],
    pointwise: true,
    run: ([src, dst], gpu) => apply(gpu, Formula.Exp, src, dst),
  }),
  deviceKernel<typeof declared.logarithmKernel>('logarithm', {
    operations: ['log'],
    pointwise: true,
    run: ([src, dst], gpu) => apply(gpu, Formula.Log, src, dst),
  }),
  deviceKernel<typeof declared.powerKernel>('power', {
    operations: ['pow', 'sqrt'],
    pointwise: true,
    run: ([src, dst, exponent], gpu) => apply(gpu, formulaOfPower(exponent), src, dst, exponent),
  }),
  deviceKernel<typeof declared.patchNaNsKernel>('patchNaNs', {
    operations: ['patchNaNs'],
    pointwise: true,
    run: ([src, dst, value], gpu) => apply(gpu, Formula.PatchNaN, src, dst, value),
  }),
];

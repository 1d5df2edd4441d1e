import { CV_32S, type Mat } from '@cv/core';
import type * as declared from '@cv/core/kernels/arithmetic';
import { type DeviceKernel, deviceKernel, type Gpu } from '../../dispatch/device-kernel.js';
import { eachValue } from '../../dispatch/grid.js';
import { floatFor } from '../../programs/types.js';

/** As in cuda/kernels/core/arithmetic.cu. */
const [ADD, SUBTRACT] = [0, 1];

const OPERATIONS = [
  'add',
  'subtract',
  'multiply',
  'divide',
  'absdiff',
  'abs',
  'sqr',
  'min',
  'max',
  'addWeighted',
  'scaleAdd',
];

interface Combination {
  readonly a: Mat | null;
  readonly b: Mat | null;
  /** Stands for whichever of `a` and `b` is null. */
  readonly scalar: readonly number[];
  readonly mask: Mat | null;
  readonly dst: Mat;
  readonly operation: number;
}

function combine(
  gpu: Gpu,
  given: Combination,
  [alpha = 0, beta = 0, offset = 0]: readonly number[],
): void {
  const { a, b, scalar, dst, operation } = given;
  const matrices = [a ?? dst, b ?? dst, dst];
  const [aDepth, bDepth, depth] = matrices.map((mat) => mat.depth);
  // As in OpenCV, sums and differences wrap if everything is a 32-bit integer.
  const wraps =
    (operation === ADD || operation === SUBTRACT) &&
    matrices.every((mat) => mat.depth === CV_32S) &&
    scalar.every((value) => value === (value | 0));
  const args = { ...given, aDepth, bDepth, depth, alpha, beta, offset, wraps };
  gpu.launch(
    'core/arithmetic.cu:arithmetic',
    { WORK: floatFor(...matrices) },
    eachValue(dst),
    args,
  );
}

export const arithmeticKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.arithmeticKernel>('arithmetic', {
    operations: OPERATIONS,
    pointwise: true,
    run: ([a, b, scalar, dst, operation, weights], gpu) =>
      combine(gpu, { a, b, scalar, mask: null, dst, operation }, weights),
  }),
  deviceKernel<typeof declared.arithmeticMaskedKernel>('arithmeticMasked', {
    operations: OPERATIONS,
    pointwise: true,
    run: ([a, b, scalar, mask, dst, operation, weights], gpu) =>
      combine(gpu, { a, b, scalar, mask, dst, operation }, weights),
  }),
  deviceKernel<typeof declared.convertScaleAbsKernel>('convertScaleAbs', {
    operations: ['convertScaleAbs'],
    pointwise: true,
    run([src, dst, alpha, beta], gpu) {
      const args = { src, depth: src.depth, dst, alpha, beta };
      gpu.launch(
        'core/arithmetic.cu:convertScaleAbs',
        { WORK: floatFor(src) },
        eachValue(dst),
        args,
      );
    },
  }),
];

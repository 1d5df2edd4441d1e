import { GEMM_1_T, GEMM_2_T, GEMM_3_T, type Mat } from '@cv/core';
import type * as declared from '@cv/core/kernels/algebra';
import { type DeviceKernel, deviceKernel, type Gpu } from '../../dispatch/device-kernel.js';
import type { Grid } from '../../dispatch/grid.js';
import { typeOf } from '../../programs/types.js';

/** The side of a group's square of the result. Each of its threads makes 4×4 values. */
const TILE = 64;

interface Product {
  readonly a: Mat;
  readonly b: Mat;
  readonly alpha: number;
  readonly addend: Mat | null;
  readonly beta: number;
  readonly dst: Mat;
}

function multiply(gpu: Gpu, product: Product, flags: number): void {
  const { dst } = product;
  const grid: Grid = {
    groups: [Math.ceil(dst.cols / TILE), Math.ceil(dst.rows / TILE)],
    group: [16, 16],
  };
  const [turnsA, turnsB, turnsAddend] = [GEMM_1_T, GEMM_2_T, GEMM_3_T].map(
    (flag) => (flags & flag) !== 0,
  );
  const macros = { T: typeOf(dst), CHANNELS: dst.channels, TILE };
  gpu.launch('core/gemm.cu:gemm', macros, grid, { ...product, turnsA, turnsB, turnsAddend });
}

export const algebraKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.gemmKernel>('gemm', {
    operations: ['gemm'],
    run: ([a, b, alpha, addend, beta, dst, flags], gpu) =>
      multiply(gpu, { a, b, alpha, addend, beta, dst }, flags),
  }),
  deviceKernel<typeof declared.gramMatrixKernel>('gramMatrix', {
    operations: ['mulTransposed'],
    run: ([src, dst, ofColumns, alpha], gpu) =>
      multiply(
        gpu,
        { a: src, b: src, alpha, addend: null, beta: 0, dst },
        ofColumns ? GEMM_1_T : GEMM_2_T,
      ),
  }),
];

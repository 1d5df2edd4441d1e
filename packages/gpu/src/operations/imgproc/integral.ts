/** Integral images, by parallel scans. */
import { CV_32S, CV_64F, type Mat } from '@cv/core';
import { makeType } from '@cv/core/internal';
import type * as declared from '@cv/imgproc/kernels/integral';
import { type DeviceKernel, deviceKernel, type Gpu } from '../../dispatch/device-kernel.js';
import { eachValue, threads } from '../../dispatch/grid.js';
import { typeOf } from '../../programs/types.js';

/** The rows that one thread of a scan walks down. */
const BAND_ROWS = 32;
/** Each pass over the diagonals lengthens their sums by this factor. */
const DIAGONAL_TERMS = 8;

const sumTypeOf = (mat: Mat): string => (mat.depth === CV_32S ? 'u32' : typeOf(mat));

const macrosFor = (src: Mat, dst: Mat) => ({
  SRC: src.depth === dst.depth ? sumTypeOf(dst) : typeOf(src),
  SUM: sumTypeOf(dst),
});

function scanRows(gpu: Gpu, src: Mat, dst: Mat, squared: boolean): void {
  const grid = { groups: [dst.channels, dst.rows], group: [256, 1] } as const;
  gpu.launch('imgproc/integral.cu:scanRows', macrosFor(src, dst), grid, { src, dst, squared });
}

/** The totals of the bands are scanned in the same way, and then each band starts from its own. */
function scanColumns(gpu: Gpu, src: Mat, dst: Mat): void {
  const macros = macrosFor(src, dst);
  const bands = Math.ceil(dst.rows / BAND_ROWS);
  const totals = bands > 1 ? gpu.scratch([bands - 1, dst.cols], dst.type) : null;
  const args = { src, totals, dst, bandRows: BAND_ROWS };
  const grid = threads([dst.cols * dst.channels, bands], [256, 1]);
  if (totals) {
    gpu.launch('imgproc/integral.cu:sumBands', macros, grid, args);
    scanColumns(gpu, totals, totals);
  }
  gpu.launch('imgproc/integral.cu:scanBands', macros, grid, args);
}

function tiltedIntegral(gpu: Gpu, src: Mat, dst: Mat): void {
  const type = makeType(dst.depth === CV_32S ? CV_32S : CV_64F, dst.channels);
  const table = () => gpu.scratch([dst.rows, dst.cols], type);
  const rows = table();
  scanRows(gpu, src, rows, false);
  const macros = { SUM: sumTypeOf(rows), DST: sumTypeOf(dst) };
  const grid = eachValue(dst);
  let spare = table();
  const [right, left] = [1, -1].map((slope) => {
    let sums = rows;
    for (let stride = 1; stride < dst.rows; stride *= DIAGONAL_TERMS) {
      const args = { src: sums, dst: spare, terms: DIAGONAL_TERMS, stride, slope };
      gpu.launch('imgproc/tilted.cu:sumDiagonals', macros, grid, args);
      // After the right edge, the left one still needs `rows`.
      [sums, spare] = [spare, sums === rows && slope > 0 ? table() : sums];
    }
    return sums;
  });
  gpu.launch('imgproc/tilted.cu:subtractEdges', macros, grid, { right, left, dst });
}

export const integralKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.integralKernel>('integral', {
    operations: ['integral', 'integral2', 'integral3', 'sqrIntegral'],
    run([src, sum, squared], gpu) {
      scanRows(gpu, src, sum, squared);
      scanColumns(gpu, sum, sum);
    },
  }),
  deviceKernel<typeof declared.tiltedIntegralKernel>('tiltedIntegral', {
    operations: ['integral3'],
    run: ([src, tilted], gpu) => tiltedIntegral(gpu, src, tilted),
  }),
  deviceKernel<typeof declared.columnSumKernel>('columnSum', {
    operations: ['columnSum'],
    pointwise: true,
    run: ([src, sum], gpu) => scanColumns(gpu, src, sum),
  }),
  deviceKernel<typeof declared.windowDeviationKernel>('windowDeviation', {
    operations: ['rectStdDev'],
    run([sum, squares, dst], gpu) {
      const macros = { SUM: sumTypeOf(sum), SQUARES: sumTypeOf(squares) };
      const args = { sum, squares, dst };
      gpu.launch('imgproc/deviation.cu:windowDeviation', macros, eachValue(dst), args);
    },
  }),
];

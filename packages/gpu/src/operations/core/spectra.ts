import { CV_MAKETYPE, DFT_INVERSE, DFT_ROWS, DFT_SCALE, type Mat } from '@cv/core';
import type * as declared from '@cv/core/kernels/spectra';
import { type DeviceKernel, deviceKernel, type Gpu } from '../../dispatch/device-kernel.js';
import { eachPixel } from '../../dispatch/grid.js';
import { typeOf } from '../../programs/types.js';
import { buffersFor, transformLines } from './fft.js';

/** Past this, a padded row of complex doubles could outgrow a step of 32 bits. */
const LONGEST_LINE = 2 ** 24;

/**
 * `dft` between matrices of one size and depth, which may be the same one. With one channel, a matrix
 * holds real values or their packed spectrum, whichever the direction in `flags` calls for.
 */
export function fourierTransform(
  gpu: Gpu,
  src: Mat,
  dst: Mat,
  flags = 0,
  usedRows = src.rows,
): void {
  const { rows, cols } = src;
  const [inverse, rowsOnly] = [DFT_INVERSE, DFT_ROWS].map((flag) => (flags & flag) !== 0);
  const isReal = src.channels === 1 || dst.channels === 1;
  const direction = inverse ? 1 : -1;
  const macros = { T: typeOf(src) };

  let buffers = buffersFor(gpu, [rows, cols], CV_MAKETYPE(src.depth, 2));
  gpu.launch('core/spectra.cu:widenSignal', macros, eachPixel(src), {
    src,
    dst: buffers[0],
    isHalfSpectrum: isReal && inverse,
    rowsOnly,
    usedRows: inverse ? rows : usedRows,
  });
  buffers = transformLines(gpu, buffers, false, direction);
  if (!rowsOnly) buffers = transformLines(gpu, buffers, true, direction);
  gpu.launch('core/spectra.cu:narrowSignal', macros, eachPixel(dst), {
    src: buffers[0],
    dst,
    isHalfSpectrum: isReal && !inverse,
    rowsOnly,
    usedRows: inverse ? usedRows : rows,
    scale: flags & DFT_SCALE ? 1 / (rowsOnly ? cols : rows * cols) : 1,
  });
}

/** `mulAndScaleSpectrums`, of packed or complex spectra. `dst` may be one of them. */
export function multiplySpectra(
  gpu: Gpu,
  a: Mat,
  b: Mat,
  dst: Mat,
  { rowsOnly = false, conjugates = false, scale = 1 } = {},
): void {
  const args = { a, b, dst, rowsOnly, conjugates, scale };
  gpu.launch('core/spectra.cu:multiplySpectra', { T: typeOf(dst) }, eachPixel(dst), args);
}

export const spectraKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.fourierTransformKernel>('fourierTransform', {
    operations: ['dft', 'idft'],
    pointwise: true,
    declines: {
      what: `sides longer than ${LONGEST_LINE}`,
      when: ([src]) => Math.max(src.rows, src.cols) > LONGEST_LINE,
    },
    run: ([src, dst, flags, usedRows], gpu) => fourierTransform(gpu, src, dst, flags, usedRows),
  }),
  deviceKernel<typeof declared.multiplySpectraKernel>('multiplySpectra', {
    operations: ['mulSpectrums', 'mulAndScaleSpectrums'],
    pointwise: true,
    run: ([a, b, dst, rowsOnly, conjugates, scale], gpu) =>
      multiplySpectra(gpu, a, b, dst, { rowsOnly, conjugates, scale }),
  }),
];

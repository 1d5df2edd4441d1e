/** The Fourier transform of the rows or the columns of a complex matrix, of any length. */
import { CV_32F, getOptimalDFTSize, type Mat } from '@cv/core';
import type { Gpu } from '../../dispatch/device-kernel.js';
import { eachPixel, type Grid } from '../../dispatch/grid.js';
import { typeOf } from '../../programs/types.js';

/** The most points in a butterfly. A length with a greater prime factor needs Bluestein's way. */
const MAX_RADIX = 128;
const GROUP = [256, 1] as const;

/** POINTS fill 8 KB, and a group has two such buffers. */
const macrosFor = (mat: Mat) => ({
  T: typeOf(mat),
  POINTS: mat.depth === CV_32F ? 1024 : 512,
  MAX_RADIX,
});

const productOf = (factors: readonly number[]): number => factors.reduce((a, b) => a * b, 1);

/** The small factors of each pass's radix, or undefined if `length` has a prime factor too large. */
function passesFor(length: number): number[][] | undefined {
  const factors: number[] = [];
  let rest = length;
  for (; rest % 4 === 0; rest /= 4) factors.push(4);
  for (let factor = 2; factor <= MAX_RADIX; factor++) {
    for (; rest % factor === 0; rest /= factor) factors.push(factor);
  }
  if (rest > 1) return undefined;

  const passes: number[][] = [];
  for (const factor of factors.sort((a, b) => b - a)) {
    const withRoom = passes.find((pass) => productOf(pass) * factor <= MAX_RADIX);
    if (withRoom) withRoom.push(factor);
    else passes.push([factor]);
  }
  return passes;
}

/** Two complex matrices of one shape and type: one that holds the values, and one to work in. */
export type Buffers = readonly [values: Mat, spare: Mat];

export function buffersFor(gpu: Gpu, shape: readonly [number, number], type: number): Buffers {
  return [gpu.scratch(shape, type), gpu.scratch(shape, type)];
}

/** The sign of the exponent: -1 for a forward transform, and 1 for an inverse one. */
export type Direction = -1 | 1;

/** Transforms without scaling. It overwrites both buffers, and returns them with the result first. */
export function transformLines(
  gpu: Gpu,
  buffers: Buffers,
  ofColumns: boolean,
  direction: Direction,
): Buffers {
  let [src, dst] = buffers;
  const length = ofColumns ? src.rows : src.cols;
  if (length === 1) return buffers;
  const passes = passesFor(length);
  if (!passes) return convolveWithChirp(gpu, buffers, ofColumns, direction);

  const macros = macrosFor(src);
  const roots = gpu.scratch([1, length], src.type);
  gpu.launch('core/fft.cu:unitRoots', macros, eachPixel(roots, GROUP), { roots, direction });
  let span = 1;
  for (const factors of passes) {
    const radix = productOf(factors);
    const groups = Math.ceil(src.total() / radix / Math.floor(macros.POINTS / radix));
    const grid: Grid = { groups: [groups, 1], group: GROUP };
    const args = { src, dst, roots, ofColumns, span, radix, factors, factorCount: factors.length };
    gpu.launch('core/fft.cu:fourierPass', macros, grid, args);
    [src, dst] = [dst, src];
    span *= radix;
  }
  return [src, dst];
}

/** Bluestein (1970): a transform is a convolution with a chirp, which may be padded to any length. */
function convolveWithChirp(
  gpu: Gpu,
  buffers: Buffers,
  ofColumns: boolean,
  direction: Direction,
): Buffers {
  const [values] = buffers;
  const { rows, cols, type } = values;
  const macros = macrosFor(values);
  const count = ofColumns ? rows : cols;
  const padded = getOptimalDFTSize(2 * count - 1);
  const weigh = (src: Mat, weights: Mat, dst: Mat, scale = 1) =>
    gpu.launch('core/fft.cu:weighLines', macros, eachPixel(dst), {
      src,
      weights,
      dst,
      ofColumns,
      scale,
    });
  const chirpOf = (sign: number) => {
    const chirp = gpu.scratch([1, padded], type);
    gpu.launch('core/fft.cu:makeChirp', macros, eachPixel(chirp, GROUP), {
      chirp,
      count,
      direction: sign,
    });
    return chirp;
  };

  // Weights are conjugated. The chirp is even, so the conjugate of its spectrum is that of its conjugate.
  const chirp = chirpOf(-direction);
  const [response] = transformLines(
    gpu,
    [chirpOf(direction), gpu.scratch([1, padded], type)],
    false,
    -1,
  );
  const work = buffersFor(gpu, ofColumns ? [padded, cols] : [rows, padded], type);
  weigh(values, chirp, work[0]);
  const spectra = transformLines(gpu, work, ofColumns, -1);
  weigh(spectra[0], response, spectra[0], 1 / padded);
  weigh(transformLines(gpu, spectra, ofColumns, 1)[0], chirp, values);
  return buffers;
}

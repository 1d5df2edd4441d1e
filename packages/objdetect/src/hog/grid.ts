/** Where the windows lie. */
import type { Mat, Point, Size } from '@cv/core';
import { type HogSettings, SIDES } from './settings.js';

/** Evenly spaced windows. Those that reach past the image see it mirrored. */
export interface Grid {
  origin: Point;
  stride: Size;
  cols: number;
  rows: number;
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** As in OpenCV, padding is rounded up to the spacing that windows and blocks have in common. */
export function alignPadding(settings: HogSettings, stride: Size, padding: Size): Size {
  const [width, height] = SIDES.map((side) => {
    const spacing = gcd(stride[side], settings.blockStride[side]);
    return Math.ceil(padding[side] / spacing) * spacing;
  });
  return { width, height };
}

/** Every window of the padded image, or null if none fits. */
export function gridOver(image: Size, window: Size, stride: Size, padding: Size): Grid | null {
  const [cols, rows] = SIDES.map(
    (side) => Math.floor((image[side] + 2 * padding[side] - window[side]) / stride[side]) + 1,
  );
  const origin = { x: 0 - padding.width, y: 0 - padding.height };
  return cols > 0 && rows > 0 ? { origin, stride, cols, rows } : null;
}

/** The one window at `origin`, or null if it leaves the padded image. */
export function gridAt(
  origin: Point,
  image: Size,
  settings: HogSettings,
  padding: Size,
): Grid | null {
  const fits = (start: number, side: keyof Size) =>
    start >= -padding[side] && start + settings.winSize[side] <= image[side] + padding[side];
  if (!fits(origin.x, 'width') || !fits(origin.y, 'height')) return null;
  return { origin, stride: settings.blockStride, cols: 1, rows: 1 };
}

/** The arguments that both kernels start with. */
export function gridArguments(image: Mat, settings: HogSettings, grid: Grid) {
  const { winSize, blockSize, blockStride, cellSize, nbins, winSigma, L2HysThreshold } = settings;
  const sizes = [winSize, blockSize, blockStride, cellSize, grid.stride];
  return [
    image,
    [...sizes.map(({ width }) => width), grid.origin.x, grid.cols],
    [...sizes.map(({ height }) => height), grid.origin.y, grid.rows],
    [nbins, winSigma, L2HysThreshold, +settings.gammaCorrection, +settings.signedGradient],
  ] as const;
}

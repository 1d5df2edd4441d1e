import type { Size, SizeLike } from '@cv/core';
import {
  argumentError,
  checkInteger,
  checkNumber,
  checkOptions,
  checkPositive,
  readSize,
} from '@cv/core/internal';

/** The settings of a `HOGDescriptor`. The defaults are those of the people detector. */
export interface HogOptions {
  /** The window that a descriptor covers, up to 4096 pixels a side. Default: 64×128. */
  winSize?: SizeLike;
  /** The blocks of cells that are normalised together. Default: 16×16. */
  blockSize?: SizeLike;
  /** From one block to the next; the blocks must fill the window exactly. Default: 8×8. */
  blockStride?: SizeLike;
  /** The pixels of one histogram; the cells must fill a block exactly. Default: 8×8. */
  cellSize?: SizeLike;
  /** Directions in a histogram, up to 360. Default: 9. */
  nbins?: number;
  /** The deviation of the Gaussian over a block. Default, and for -1: a quarter of its mean side. */
  winSigma?: number;
  /** Where a block's values are clipped between the two normalisations. Default: 0.2. */
  L2HysThreshold?: number;
  /** Whether to take the square root of each pixel first. Default: true. */
  gammaCorrection?: boolean;
  /** The most scales that `detectMultiScale` tries. Default: 64. */
  nlevels?: number;
  /** Whether directions span 360° rather than 180°. Default: false. */
  signedGradient?: boolean;
}

export type HogSettings = {
  readonly [Key in keyof HogOptions]-?: HogOptions[Key] extends SizeLike | undefined
    ? Readonly<Size>
    : NonNullable<HogOptions[Key]>;
};

const MAX_WINDOW_SIDE = 4096;
const MAX_BINS = 360;
const MAX_DESCRIPTOR_SIZE = 2 ** 28;

export const SIDES = ['width', 'height'] as const;
export const sizeText = ({ width, height }: Size): string => `${width}×${height}`;

export function readHogSettings(fn: string, options: HogOptions): HogSettings {
  checkOptions(fn, options);
  const size = (name: string, value: SizeLike) => Object.freeze(readSize(fn, name, value, 1));
  const winSize = size('winSize', options.winSize ?? [64, 128]);
  const blockSize = size('blockSize', options.blockSize ?? [16, 16]);
  const blockStride = size('blockStride', options.blockStride ?? [8, 8]);
  const cellSize = size('cellSize', options.cellSize ?? [8, 8]);
  for (const side of SIDES) {
    checkInteger(fn, `winSize.${side}`, winSize[side], 1, MAX_WINDOW_SIDE);
    if (blockSize[side] % cellSize[side] !== 0) {
      const accepted = `a multiple of cellSize (${sizeText(cellSize)})`;
      throw argumentError(fn, 'blockSize', accepted, sizeText(blockSize));
    }
    const room = winSize[side] - blockSize[side];
    if (room < 0 || room % blockStride[side] !== 0) {
      const accepted = `blockSize (${sizeText(blockSize)}) plus a multiple of blockStride (${sizeText(blockStride)})`;
      throw argumentError(fn, 'winSize', accepted, sizeText(winSize));
    }
  }
  const sigma = checkNumber(fn, 'winSigma', options.winSigma ?? -1);
  const settings = Object.freeze({
    winSize,
    blockSize,
    blockStride,
    cellSize,
    nbins: checkInteger(fn, 'nbins', options.nbins ?? 9, 1, MAX_BINS),
    winSigma: sigma > 0 ? sigma : (blockSize.width + blockSize.height) / 8,
    L2HysThreshold: checkPositive(fn, 'L2HysThreshold', options.L2HysThreshold ?? 0.2),
    gammaCorrection: Boolean(options.gammaCorrection ?? true),
    nlevels: checkInteger(fn, 'nlevels', options.nlevels ?? 64, 1),
    signedGradient: Boolean(options.signedGradient),
  });
  const length = descriptorSizeOf(settings);
  if (length <= MAX_DESCRIPTOR_SIZE) return settings;
  throw argumentError(fn, 'a descriptor', 'of at most 2^28 values', `${length}`, 'LIMIT_EXCEEDED');
}

export function descriptorSizeOf(settings: HogSettings): number {
  const { winSize, blockSize, blockStride, cellSize } = settings;
  const cellsAlong = (side: keyof Size) =>
    ((winSize[side] - blockSize[side]) / blockStride[side] + 1) *
    (blockSize[side] / cellSize[side]);
  return settings.nbins * cellsAlong('width') * cellsAlong('height');
}

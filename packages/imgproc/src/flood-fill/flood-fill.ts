import {
  CV_8U,
  CV_32F,
  CV_32S,
  type Flag,
  type Mat,
  type PointLike,
  type Rect,
  type ScalarLike,
} from '@cv/core';
import {
  argumentError,
  checkInteger,
  checkOptions,
  describe,
  inputImage,
  inputTarget,
  ONE_BYTE,
  readPixel,
  readScalar,
} from '@cv/core/internal';
import { floodFillKernel } from './kernels.js';

/** How {@link floodFill} spreads: 4 or 8, a mask value shifted left by 8, and these, with `|`. */
export type FloodFillFlags = Flag<'FloodFillFlags'>;
/** Compares each pixel with the seed, in place of the neighbour that reaches it. */
export const FLOODFILL_FIXED_RANGE: FloodFillFlags = 65536;
/** Fills only the mask, and leaves the image as it is. */
export const FLOODFILL_MASK_ONLY: FloodFillFlags = 131072;

/** The options of {@link floodFill}. */
export interface FloodFillOptions {
  /** How much darker a pixel may be in each channel. Default: 0. */
  loDiff?: ScalarLike;
  /** How much brighter a pixel may be in each channel. Default: 0. */
  upDiff?: ScalarLike;
  /** Such as `8 | (255 << 8) | FLOODFILL_MASK_ONLY`. Default: 4 neighbours, and 1 in the mask. */
  flags?: FloodFillFlags;
}

/** What {@link floodFill} returns. */
export interface FloodFilled {
  /** The number of pixels that were filled. */
  area: number;
  image: Mat;
  mask: Mat | null;
  /** The bounds of those pixels; all zeros if there are none. */
  rect: Rect;
}

/**
 * Paints with `newVal`, in place, the pixels of similar colour that are connected to `seedPoint`.
 * The image is CV_8U, CV_32S or CV_32F, with 1, 3 or 4 channels.
 *
 * `mask` is null, or CV_8UC1 with one more pixel than the image on every side. The fill does not
 * enter where it is not zero; it is marked where the fill went, and its frame is set to 1.
 */
export function floodFill(
  image: Mat,
  mask: Mat | null,
  seedPoint: PointLike,
  newVal: ScalarLike,
  options: FloodFillOptions = {},
): FloodFilled {
  const fn = 'floodFill';
  const target = inputImage(fn, 'image', inputTarget(fn, 'image', image), {
    depths: [CV_8U, CV_32S, CV_32F],
    channels: [1, 3, 4],
  });
  const marks = readMask(fn, mask, target);
  const { x, y } = readPixel(fn, 'seedPoint', seedPoint);
  checkInteger(fn, 'seedPoint.x', x, 0, target.cols - 1);
  checkInteger(fn, 'seedPoint.y', y, 0, target.rows - 1);
  const colour = readScalar(fn, 'newVal', newVal, target.channels);
  checkOptions(fn, options);
  const below = readTolerance(fn, 'loDiff', options.loDiff, target.channels);
  const above = readTolerance(fn, 'upDiff', options.upDiff, target.channels);
  const flags = checkInteger(fn, 'flags', options.flags ?? 4, 0, 2 * FLOODFILL_MASK_ONLY - 1);
  const neighbours = flags & 255 || 4;
  if (neighbours !== 4 && neighbours !== 8) {
    throw argumentError(fn, 'the connectivity in flags', '4 or 8', String(neighbours));
  }

  const isExact = !below.some(Boolean) && !above.some(Boolean);
  const [area, left, top, right, bottom] = floodFillKernel.run([
    target,
    marks,
    x,
    y,
    flags & FLOODFILL_MASK_ONLY ? [] : colour,
    (flags >> 8) & 255 || 1,
    below,
    above,
    neighbours === 8,
    isExact || (flags & FLOODFILL_FIXED_RANGE) !== 0,
  ]);
  const rect =
    area === 0
      ? { x: 0, y: 0, width: 0, height: 0 }
      : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
  return { area, image: target, mask: marks, rect };
}

function readMask(fn: string, value: unknown, { rows, cols }: Mat): Mat | null {
  if (value === null || value === undefined) return null;
  const mask = inputImage(fn, 'mask', inputTarget(fn, 'mask', value), ONE_BYTE);
  if (mask.rows === rows + 2 && mask.cols === cols + 2) return mask;
  const accepted = `${rows + 2}×${cols + 2}, 2 more than the image each way`;
  throw argumentError(fn, 'mask', accepted, String(mask), 'BAD_SIZE');
}

function readTolerance(fn: string, name: string, value: unknown, channels: number): number[] {
  const limits = readScalar(fn, name, value ?? 0, channels);
  if (limits.every((limit) => limit >= 0)) return limits;
  throw argumentError(fn, name, 'at least 0 in each channel', describe(value));
}

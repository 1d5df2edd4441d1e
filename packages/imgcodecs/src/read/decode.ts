/** From a file's bytes to the Mat that was asked for. */
import type { Mat } from '@cv/core';
import { allocate } from '@cv/core/internal';
import { decodeWithPlatform } from '#platform';
import { decodeBmp } from '../formats/bmp-decode.js';
import { formatOf } from '../formats/format.js';
import { decodePnm, withoutTextMark } from '../formats/pnm-decode.js';
import { shrinkDecodedKernel } from '../pixels/kernels.js';
import { arrange, type Raster, toBytes } from '../pixels/raster.js';
import type { ReadRequest } from './request.js';

/** Gives a raster the depth, channels and size of the request. `round` settles a reduced size. */
export function finish(request: ReadRequest, raster: Raster, round = Math.floor): Mat {
  const { fn, reduction, isRgb } = request;
  const pixels = request.keepsDepth ? raster.pixels : toBytes(raster.pixels);
  const count = request.channels(pixels.channels);
  const image = arrange(fn, { pixels, isRgb: raster.isRgb }, { count, isRgb });
  if (reduction === 1) return image;
  const shape = image.shape.map((length) => Math.max(1, round(length / reduction)));
  const reduced = allocate(fn, shape, image.type);
  shrinkDecodedKernel.run([image, reduced, reduction]);
  return reduced;
}

export async function decode(request: ReadRequest, contents: Uint8Array): Promise<Mat> {
  if (contents.length === 0) throw request.badFile('it is empty');
  const bytes = withoutTextMark(contents);
  const format = formatOf(bytes);
  if (!format)
    throw request.badFile('it is not a JPEG, PNG, WebP, TIFF, GIF, AVIF, BMP or PNM image');
  if (format === 'BMP') return finish(request, decodeBmp(request, bytes));
  if (format === 'PNM') return finish(request, decodePnm(request, bytes));
  const raster = await decodeWithPlatform(request, bytes, format);
  // OpenCV keeps the partial blocks at the edges of a reduced JPEG, and of no other format.
  return finish(request, raster, format === 'JPEG' ? Math.ceil : Math.floor);
}

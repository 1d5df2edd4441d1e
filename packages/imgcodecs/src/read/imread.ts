import type { Mat } from '@cv/core';
import { checkOptions, inputImage } from '@cv/core/internal';
import { load } from '#platform';
import { decode, finish } from './decode.js';
import { IMREAD_COLOR, type ImreadFlags } from './flags.js';
import { type DecodeOptions, ReadRequest } from './request.js';
import { blobBytes, type ImageSource, isImageData, labelOf } from './source.js';

/** The options of {@link imread}. */
export interface ImreadOptions extends DecodeOptions {
  /** Default: `IMREAD_COLOR`, which gives 8-bit BGR. */
  flags?: ImreadFlags;
}

/**
 * Reads a JPEG, PNG, WebP, TIFF, GIF, AVIF, BMP or PNM image, whatever its extension, and turns it
 * upright as its EXIF orientation says. A missing, truncated or foreign file rejects with a `CvError`.
 *
 * `filename` is a path or `file:` URL under Node, and a URL to fetch in a browser. It can also be a
 * Blob or `ImageData` and, in a browser, a canvas, `ImageBitmap`, image or video.
 */
export async function imread(filename: ImageSource, options: ImreadOptions = {}): Promise<Mat> {
  const fn = 'imread';
  checkOptions(fn, options);
  const request = new ReadRequest(fn, labelOf(filename), options.flags ?? IMREAD_COLOR, options);
  if (filename instanceof Blob) return decode(request, await blobBytes(request, filename));
  const loaded = isImageData(filename) ? filename : await load(request, filename);
  if (!isImageData(loaded)) return decode(request, loaded);
  request.checkSize(loaded.width, loaded.height);
  return finish(request, { pixels: inputImage(fn, 'filename', loaded), isRgb: true });
}

/** The exports of node.ts, on `fetch` and the browser's own codecs. */
import { asMat, CV_8U, CvError } from '@cv/core';
import { argumentError, describe } from '@cv/core/internal';
import { outlineOf } from '../formats/outline.js';
import { arrange } from '../pixels/raster.js';
import { rasterToImageData } from '../pixels/to-image-data.js';
import type { ReadRequest } from '../read/request.js';
import { AS_STORED, takePixels } from './bitmap.js';
import type * as node from './node.js';

/** Runs `action`, and words whatever the browser throws. */
async function attempt<T>(
  request: ReadRequest,
  code: CvError['code'],
  action: () => Promise<T>,
): Promise<T> {
  try {
    return await action();
  } catch (cause) {
    throw cause instanceof CvError ? cause : request.error(code, (cause as Error).message, cause);
  }
}

async function download(request: ReadRequest, url: string | URL): Promise<Uint8Array> {
  const response = await fetch(url);
  if (!response.ok) throw request.error('IO_ERROR', `the server answered ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

export const load: typeof node.load = async (request, source) => {
  if (typeof source === 'string' || source instanceof URL) {
    return attempt(request, 'IO_ERROR', () => download(request, source));
  }
  if (typeof source !== 'object' || !source || !('width' in source || 'displayWidth' in source)) {
    const accepted = 'a URL, Blob, canvas, ImageBitmap, ImageData, image or video';
    throw argumentError(request.fn, 'filename', accepted, describe(source));
  }
  return attempt(request, 'BAD_STATE', async () => {
    if (typeof HTMLImageElement === 'function' && source instanceof HTMLImageElement)
      await source.decode();
    return takePixels(request, await createImageBitmap(source as ImageBitmapSource), false);
  });
};

export const decodeWithPlatform: typeof node.decodeWithPlatform = async (
  request,
  bytes,
  format,
) => {
  if (format === 'TIFF') throw request.error('UNSUPPORTED', 'browsers do not decode TIFF');
  const outline = outlineOf(bytes, format);
  if (!outline) throw request.truncated(format);
  const { width, height, channels, isDeep, exif } = outline;
  request.checkSize(width, height);
  if (isDeep && request.keepsDepth) {
    throw request.error(
      'UNSUPPORTED',
      'it has more than 8 bits a sample, which browsers do not give',
    );
  }
  // A browser turns an image upright whenever it finds an orientation.
  const parts =
    exif && !request.orients ? [bytes.subarray(0, exif[0]), bytes.subarray(exif[1])] : [bytes];
  const rgba = await attempt(request, 'BAD_FILE', async () => {
    const bitmap = await createImageBitmap(new Blob(parts as BlobPart[]), AS_STORED);
    return takePixels(request, bitmap, channels === 4);
  });
  const raster = { pixels: asMat(rgba), isRgb: true };
  if (request.channels(channels) === request.channels(4)) return raster;
  return { pixels: arrange(request.fn, raster, { count: channels, isRgb: true }), isRgb: true };
};

export const encodeWithPlatform: typeof node.encodeWithPlatform = async (
  fn,
  pixels,
  format,
  settings,
) => {
  const refusal = (reason: string, cause?: unknown) =>
    new CvError('UNSUPPORTED', `${fn}: cannot encode ${pixels} as ${format}: ${reason}`, { cause });
  if (pixels.depth !== CV_8U)
    throw refusal('browsers write 8 bits a sample; .pgm and .ppm keep 16');
  const type = `image/${format.toLowerCase()}`;
  const percent = format === 'JPEG' ? settings.jpegQuality : (settings.webpQuality ?? 100);
  let blob: Blob;
  try {
    const bitmap = await createImageBitmap(
      rasterToImageData(fn, { pixels, isRgb: true }),
      AS_STORED,
    );
    // Unlike a 2-D context, this one keeps the colours of translucent pixels.
    const canvas = new OffscreenCanvas(pixels.cols, pixels.rows);
    canvas.getContext('bitmaprenderer')?.transferFromImageBitmap(bitmap);
    blob = await canvas.convertToBlob({ type, quality: percent / 100 });
  } catch (cause) {
    throw refusal((cause as Error).message, cause);
  }
  if (blob.type !== type) throw refusal('this browser does not write that format');
  return new Uint8Array(await blob.arrayBuffer());
};

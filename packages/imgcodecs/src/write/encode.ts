/** From a Mat to the bytes of a file. */
import { CV_8U, CV_16U, type Depth } from '@cv/core';
import { argumentError, describe, either, inputImage } from '@cv/core/internal';
import { encodeWithPlatform } from '#platform';
import { encodeBmp } from '../formats/bmp-encode.js';
import { encodePnm } from '../formats/pnm-encode.js';
import { arrange } from '../pixels/raster.js';
import { isImageData } from '../read/source.js';
import { type EncodeOptions, readSettings } from './settings.js';

/** The formats that the platform's codecs write. */
export type WrittenFormat = 'JPEG' | 'PNG' | 'WebP' | 'TIFF';

interface Target {
  readonly format: WrittenFormat | 'BMP' | 'PBM' | 'PNM';
  readonly depths: readonly Depth[];
  /** The channels that are stored for a grey image, a colour one, and one with alpha. */
  readonly stores: readonly [number, number, number];
}

const BYTES: readonly Depth[] = [CV_8U];
const DEEP: readonly Depth[] = [CV_8U, CV_16U];
const JPEG: Target = { format: 'JPEG', depths: BYTES, stores: [1, 3, 3] };
const TIFF: Target = { format: 'TIFF', depths: DEEP, stores: [1, 3, 4] };

const TARGETS = new Map<string, Target>([
  ['.png', { format: 'PNG', depths: DEEP, stores: [1, 3, 4] }],
  ['.jpg', JPEG],
  ['.jpeg', JPEG],
  ['.webp', { format: 'WebP', depths: BYTES, stores: [3, 3, 4] }],
  ['.tif', TIFF],
  ['.tiff', TIFF],
  ['.bmp', { format: 'BMP', depths: BYTES, stores: [1, 3, 4] }],
  ['.pbm', { format: 'PBM', depths: BYTES, stores: [1, 1, 1] }],
  ['.pgm', { format: 'PNM', depths: DEEP, stores: [1, 1, 1] }],
  ['.ppm', { format: 'PNM', depths: DEEP, stores: [3, 3, 3] }],
  ['.pnm', { format: 'PNM', depths: DEEP, stores: [1, 3, 3] }],
]);
const CHANNELS = [1, 3, 4];

/**
 * Encodes in the format that `path` ends in, which is the argument `name`. The pixels are copied
 * before this first waits, so the caller may go on to change them.
 */
export async function encode(
  fn: string,
  name: string,
  path: unknown,
  img: unknown,
  options: EncodeOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  const extension = typeof path === 'string' ? path.slice(path.lastIndexOf('.')).toLowerCase() : '';
  const target = TARGETS.get(extension);
  if (!target) {
    throw argumentError(
      fn,
      `the extension of ${name}`,
      either([...TARGETS.keys()]),
      describe(path),
    );
  }
  const { format, depths, stores } = target;
  const image = inputImage(fn, `img, for ${extension},`, img, { depths, channels: CHANNELS });
  const settings = readSettings(fn, options);
  const wanted = { count: stores[CHANNELS.indexOf(image.channels)], isRgb: format !== 'BMP' };
  const pixels = arrange(fn, { pixels: image, isRgb: isImageData(img) }, wanted);
  if (format === 'BMP') return encodeBmp(pixels);
  if (format === 'PBM' || format === 'PNM')
    return encodePnm(pixels, format === 'PBM', settings.pnmBinary);
  return encodeWithPlatform(fn, pixels, format, settings);
}

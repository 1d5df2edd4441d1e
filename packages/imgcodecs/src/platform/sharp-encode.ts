import { CV_16U, CvError, type Mat } from '@cv/core';
import type { Channels, Sharp, TiffOptions } from 'sharp';
import type { WrittenFormat } from '../write/encode.js';
import {
  IMWRITE_JPEG_SAMPLING_FACTOR_444,
  IMWRITE_TIFF_COMPRESSION_ADOBE_DEFLATE,
  IMWRITE_TIFF_COMPRESSION_LZW,
  IMWRITE_TIFF_COMPRESSION_NONE,
  IMWRITE_TIFF_COMPRESSION_PACKBITS,
} from '../write/flags.js';
import type { Settings } from '../write/settings.js';
import { firstLine, loadSharp } from './sharp.js';

const TIFF_COMPRESSIONS: Readonly<Record<number, TiffOptions['compression']>> = {
  [IMWRITE_TIFF_COMPRESSION_NONE]: 'none',
  [IMWRITE_TIFF_COMPRESSION_LZW]: 'lzw',
  [IMWRITE_TIFF_COMPRESSION_ADOBE_DEFLATE]: 'deflate',
  [IMWRITE_TIFF_COMPRESSION_PACKBITS]: 'packbits',
};

function withFormat(image: Sharp, format: WrittenFormat, settings: Settings): Sharp {
  switch (format) {
    case 'JPEG':
      return image.jpeg({
        quality: settings.jpegQuality,
        progressive: settings.jpegProgressive,
        optimiseCoding: settings.jpegOptimize,
        chromaSubsampling:
          settings.jpegSampling === IMWRITE_JPEG_SAMPLING_FACTOR_444 ? '4:4:4' : '4:2:0',
      });
    case 'PNG':
      return image.png({
        compressionLevel: settings.pngCompression,
        adaptiveFiltering: settings.pngCompression > 0,
      });
    case 'WebP': {
      const quality = settings.webpQuality;
      return image.webp(quality === undefined ? { lossless: true, exact: true } : { quality });
    }
    case 'TIFF':
      return image.tiff({ compression: TIFF_COMPRESSIONS[settings.tiffCompression] });
  }
}

/** Encodes packed grey, RGB or RGBA pixels. */
export async function encodeWithSharp(
  fn: string,
  pixels: Mat,
  format: WrittenFormat,
  settings: Settings,
): Promise<Uint8Array<ArrayBuffer>> {
  const sharp = await loadSharp(fn);
  const raw = { width: pixels.cols, height: pixels.rows, channels: pixels.channels as Channels };
  const [grey, colour] = pixels.depth === CV_16U ? ['grey16', 'rgb16'] : ['b-w', 'srgb'];
  try {
    const image = sharp(pixels.data, { raw, limitInputPixels: false });
    image.toColourspace(pixels.channels === 1 ? grey : colour);
    return new Uint8Array(await withFormat(image, format, settings).toBuffer());
  } catch (cause) {
    const message = `${fn}: cannot encode ${pixels} as ${format}: ${firstLine(cause)}`;
    throw new CvError('UNSUPPORTED', message, { cause });
  }
}

import { argumentError, checkFlag, checkInteger, checkOptions, describe } from '@cv/core/internal';
import {
  IMWRITE_JPEG_OPTIMIZE,
  IMWRITE_JPEG_PROGRESSIVE,
  IMWRITE_JPEG_QUALITY,
  IMWRITE_JPEG_SAMPLING_FACTOR,
  IMWRITE_JPEG_SAMPLING_FACTOR_420,
  IMWRITE_JPEG_SAMPLING_FACTOR_444,
  IMWRITE_PNG_COMPRESSION,
  IMWRITE_PXM_BINARY,
  IMWRITE_TIFF_COMPRESSION,
  IMWRITE_TIFF_COMPRESSION_ADOBE_DEFLATE,
  IMWRITE_TIFF_COMPRESSION_LZW,
  IMWRITE_TIFF_COMPRESSION_NONE,
  IMWRITE_TIFF_COMPRESSION_PACKBITS,
  IMWRITE_WEBP_QUALITY,
} from './flags.js';

/** The options of `imwrite` and `imencode`. */
export interface EncodeOptions {
  /**
   * `IMWRITE_*` flags, each followed by its value: `[IMWRITE_JPEG_QUALITY, 80]`. Those of other
   * formats are ignored.
   */
  params?: readonly number[];
}

/** The `params` of a call, with their defaults. */
export interface Settings {
  readonly jpegQuality: number;
  readonly jpegProgressive: boolean;
  readonly jpegOptimize: boolean;
  readonly jpegSampling: number;
  readonly pngCompression: number;
  readonly pnmBinary: boolean;
  /** Undefined for lossless. */
  readonly webpQuality: number | undefined;
  readonly tiffCompression: number;
}

const FLAGS = {
  IMWRITE_JPEG_QUALITY,
  IMWRITE_JPEG_PROGRESSIVE,
  IMWRITE_JPEG_OPTIMIZE,
  IMWRITE_JPEG_SAMPLING_FACTOR,
  IMWRITE_PNG_COMPRESSION,
  IMWRITE_PXM_BINARY,
  IMWRITE_WEBP_QUALITY,
  IMWRITE_TIFF_COMPRESSION,
};
const SAMPLINGS = { IMWRITE_JPEG_SAMPLING_FACTOR_420, IMWRITE_JPEG_SAMPLING_FACTOR_444 };
const COMPRESSIONS = {
  IMWRITE_TIFF_COMPRESSION_NONE,
  IMWRITE_TIFF_COMPRESSION_LZW,
  IMWRITE_TIFF_COMPRESSION_ADOBE_DEFLATE,
  IMWRITE_TIFF_COMPRESSION_PACKBITS,
};
const LOSSLESS = 101;

export function readSettings(fn: string, options: EncodeOptions): Settings {
  checkOptions(fn, options);
  const { params = [] } = options;
  if (!Array.isArray(params) || params.length % 2 !== 0) {
    throw argumentError(
      fn,
      'params',
      'a list of flags, each followed by its value',
      describe(params),
    );
  }
  const given = new Map<number, unknown>();
  for (let i = 0; i < params.length; i += 2) {
    given.set(checkFlag(fn, `params[${i}]`, params[i], FLAGS), params[i + 1]);
  }
  const integer = (name: keyof typeof FLAGS, fallback: number, min: number, max?: number) =>
    checkInteger(fn, name, given.get(FLAGS[name]) ?? fallback, min, max);
  const choice = (name: keyof typeof FLAGS, fallback: number, family: Record<string, number>) =>
    checkFlag(fn, name, given.get(FLAGS[name]) ?? fallback, family);
  const webpQuality = integer('IMWRITE_WEBP_QUALITY', LOSSLESS, 1);
  return {
    jpegQuality: Math.max(1, integer('IMWRITE_JPEG_QUALITY', 95, 0, 100)),
    jpegProgressive: integer('IMWRITE_JPEG_PROGRESSIVE', 0, 0, 1) === 1,
    jpegOptimize: integer('IMWRITE_JPEG_OPTIMIZE', 0, 0, 1) === 1,
    jpegSampling: choice(
      'IMWRITE_JPEG_SAMPLING_FACTOR',
      IMWRITE_JPEG_SAMPLING_FACTOR_420,
      SAMPLINGS,
    ),
    pngCompression: integer('IMWRITE_PNG_COMPRESSION', 1, 0, 9),
    pnmBinary: integer('IMWRITE_PXM_BINARY', 1, 0, 1) === 1,
    webpQuality: webpQuality < LOSSLESS ? webpQuality : undefined,
    tiffCompression: choice('IMWRITE_TIFF_COMPRESSION', IMWRITE_TIFF_COMPRESSION_LZW, COMPRESSIONS),
  };
}

import { CV_8UC3, CvError, Mat } from '@cv/core';
import { allocate } from '@cv/core/internal';
import type { FailOnOptions, Metadata } from 'sharp';
import type { PlatformFormat } from '../formats/format.js';
import { inksToRgbKernel } from '../pixels/kernels.js';
import type { Raster } from '../pixels/raster.js';
import type { ReadRequest } from '../read/request.js';
import { firstLine, loadSharp } from './sharp.js';

/**
 * What libjpeg says of files that cameras and editors really write, and whose pixels are whole.
 * Many stray bytes after the pixels are another matter: the decoder has lost its place.
 */
const HARMLESS =
  /\b\d\d? extraneous|before marker 0x(?!d[0-79])|Invalid SOS parameters|unknown JFIF|Unknown Adobe|ICC/i;
const TRUNCATED =
  /premature end of (input|JPEG)|end of stream|truncated|not enough data|read error|unexpected end/i;

/** The colour space in which libvips leaves a file's values alone. */
function spaceOf({ channels, depth }: Metadata): 'b-w' | 'grey16' | 'srgb' | 'rgb16' {
  // sharp drops the alpha of a grey image, so that is read as colour.
  if (depth === 'ushort') return channels === 1 ? 'grey16' : 'rgb16';
  return channels === 1 ? 'b-w' : 'srgb';
}

async function readPixels(
  request: ReadRequest,
  bytes: Uint8Array,
  failOn: FailOnOptions,
): Promise<Mat> {
  const sharp = await loadSharp(request.fn);
  const header = await sharp(bytes, { failOn, limitInputPixels: false }).metadata();
  request.checkSize(header.width, header.height);
  if (header.depth !== 'uchar' && header.depth !== 'ushort') {
    throw request.error(
      'UNSUPPORTED',
      `its samples are of type ${header.depth}, and not 8 or 16 bits`,
    );
  }
  // Like OpenCV, this gives RGB values as they are stored. Inks mean little without their profile.
  const isCmyk = header.space === 'cmyk';
  const image = sharp(bytes, {
    failOn,
    limitInputPixels: false,
    ignoreIcc: !isCmyk,
    autoOrient: request.orients,
  });
  const hasBareInks = isCmyk && !header.hasProfile && header.depth === 'uchar' && !header.hasAlpha;
  if (hasBareInks) image.pipelineColourspace('cmyk');
  image.toColourspace(hasBareInks ? 'cmyk' : spaceOf(header)).raw({ depth: header.depth });
  const { data, info } = await image.toBuffer({ resolveWithObject: true });
  const values =
    header.depth === 'uchar'
      ? data
      : new Uint16Array(data.buffer, data.byteOffset, data.length / 2);
  const pixels = Mat.wrap(values, [info.height, info.width], info.channels);
  if (!hasBareInks) return pixels;
  const rgb = allocate(request.fn, pixels.shape, CV_8UC3);
  inksToRgbKernel.run([pixels, rgb]);
  return rgb;
}

export async function decodeWithSharp(
  request: ReadRequest,
  bytes: Uint8Array,
  format: PlatformFormat,
): Promise<Raster> {
  try {
    // libjpeg only warns of lost data. The other decoders warn only of metadata.
    const failOn = format === 'JPEG' ? 'warning' : 'error';
    const pixels = await readPixels(request, bytes, failOn).catch((cause: Error) => {
      if (cause instanceof CvError || !HARMLESS.test(cause.message)) throw cause;
      return readPixels(request, bytes, 'error');
    });
    return { pixels, isRgb: true };
  } catch (cause) {
    if (cause instanceof CvError) throw cause;
    if (TRUNCATED.test((cause as Error).message)) throw request.truncated(format, cause);
    throw request.badFile(
      `the ${format} data is damaged or truncated (${firstLine(cause)})`,
      cause,
    );
  }
}

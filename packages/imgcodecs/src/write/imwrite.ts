import type { FilePath, InputArray } from '@cv/core';
import { fileSystem, readPath, writeFileWholeAsync } from '@cv/core/internal';
import { encode } from './encode.js';
import type { EncodeOptions } from './settings.js';

/**
 * Saves a grey, BGR or BGRA image in the format that the extension names: .png, .jpg, .webp, .tif,
 * .bmp, .pbm, .pgm, .ppm or .pnm. All take CV_8U; PNG, TIFF and PNM also take CV_16U. The file is
 * replaced whole or not at all. It resolves to true, and rejects with a `CvError` on any failure.
 *
 * Browsers have no files: use `imencode` there.
 */
export async function imwrite(
  filename: FilePath,
  img: InputArray,
  options: EncodeOptions = {},
): Promise<true> {
  const fn = 'imwrite';
  fileSystem(fn);
  const path = readPath(fn, 'filename', filename);
  await writeFileWholeAsync(fn, path, await encode(fn, 'filename', path, img, options));
  return true;
}

import type { Mat } from '@cv/core';
import { checkOptions } from '@cv/core/internal';
import { decode } from './decode.js';
import { IMREAD_COLOR, type ImreadFlags } from './flags.js';
import { type DecodeOptions, ReadRequest } from './request.js';
import { blobBytes, copyOfBytes, type EncodedImage, labelOf } from './source.js';

/** Reads an image from the bytes of its file, just as `imread` would. */
export async function imdecode(
  buf: EncodedImage,
  flags: ImreadFlags = IMREAD_COLOR,
  options: DecodeOptions = {},
): Promise<Mat> {
  const fn = 'imdecode';
  checkOptions(fn, options);
  const isBlob = buf instanceof Blob;
  const request = new ReadRequest(fn, isBlob ? labelOf(buf) : 'the buffer', flags, options);
  return decode(request, isBlob ? await blobBytes(request, buf) : copyOfBytes(fn, 'buf', buf));
}

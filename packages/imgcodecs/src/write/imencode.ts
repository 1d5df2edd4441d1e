import type { InputArray } from '@cv/core';
import { encode } from './encode.js';
import type { EncodeOptions } from './settings.js';

/** What {@link imencode} gives. */
export interface Encoded {
  /** Always true, since a failure rejects. */
  success: true;
  /** The bytes of the file. */
  buf: Uint8Array<ArrayBuffer>;
}

/** The file that `imwrite` would save, in memory. `ext` names its format, as in `'.png'`. */
export async function imencode(
  ext: string,
  img: InputArray,
  options: EncodeOptions = {},
): Promise<Encoded> {
  return { success: true, buf: await encode('imencode', 'ext', ext, img, options) };
}

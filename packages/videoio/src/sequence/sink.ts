import { IMWRITE_JPEG_QUALITY, IMWRITE_WEBP_QUALITY, imwrite } from '@cv/imgcodecs';
import type { FrameSink } from '../writer/sink.js';
import type { Pattern } from './pattern.js';

/** Writes each frame as an image, numbered from 0. */
export function sequenceSink(pattern: Pattern, quality: number | undefined): FrameSink {
  const percent = Math.round(quality ?? 0);
  const params = percent ? [IMWRITE_JPEG_QUALITY, percent, IMWRITE_WEBP_QUALITY, percent] : [];
  let number = 0;
  return {
    async write(image) {
      await imwrite(pattern.name(number++), image, { params });
    },
  };
}

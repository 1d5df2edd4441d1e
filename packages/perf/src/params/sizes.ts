import type { Size } from '@cv/core';

const size = (width: number, height: number): Readonly<Size> => Object.freeze({ width, height });

/** 640×480. */
export const szVGA = size(640, 480);
/** 1280×720. */
export const sz720p = size(1280, 720);
/** 1920×1080. */
export const sz1080p = size(1920, 1080);
/** 127×61, which no vector width divides. */
export const szODD = size(127, 61);

/** VGA, 720p, 1080p and the odd size. */
export const TYPICAL_MAT_SIZES: readonly Readonly<Size>[] = Object.freeze([
  szVGA,
  sz720p,
  sz1080p,
  szODD,
]);

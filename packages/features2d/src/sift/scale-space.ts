/** SIFT's Gaussian scale space (Lowe, 2004, section 3), of which one octave exists at a time. */
import { BORDER_REFLECT, CV_32F, type Mat } from '@cv/core';
import { withScope } from '@cv/core/internal';
import {
  GaussianBlur,
  INTER_LINEAR,
  INTER_NEAREST,
  resize,
  WARP_INVERSE_MAP,
  warpAffine,
} from '@cv/imgproc';
import type { ImageInput } from '../keypoints/input.js';

/** Ever smoother copies of the image at one size. */
export interface Octave {
  /** Its pixels are 2 to this power times as wide as the image's. */
  readonly index: number;
  /** The layers one below the other, with spare columns on the right. */
  readonly stack: Mat;
  readonly layers: number;
}

interface Smoothing {
  readonly sigma: number;
  readonly nOctaveLayers: number;
  readonly enablePreciseUpscale: boolean;
}

/** So that the kernels can read a whole vector from any pixel. */
const SPARE_COLUMNS = 16;
/** The blur that a photograph is taken to have already. */
const CAMERA_SIGMA = 0.5;

/** Visits the octaves from `first`, which is -1 or 0, to `last` or the last that has pixels. */
export function forEachOctave(
  { fn, scope, grey }: ImageInput,
  { sigma, nOctaveLayers, enablePreciseUpscale }: Smoothing,
  [first, last]: readonly [number, number],
  visit: (octave: Octave) => void,
): void {
  const layers = nOctaveLayers + 3;
  const sigmaOf = (layer: number): number => sigma * 2 ** (layer / nOctaveLayers);
  const shapeOf = (index: number) => grey.shape.map((length) => Math.floor(length / 2 ** index));
  let seed = grey.convertTo(CV_32F, { dst: scope.temporary(grey.shape, CV_32F) });

  for (let index = first; index <= last && !seed.empty(); index++) {
    const [rows, cols] = shapeOf(index);
    const next = scope.temporary(shapeOf(index + 1), CV_32F);
    withScope(fn, (inner) => {
      const stack = inner.temporary([layers * rows, cols + SPARE_COLUMNS], CV_32F);
      const layer = (i: number): Mat => stack.roi([0, i * rows, cols, rows]);
      if (index === first) {
        const source = index < 0 ? double(seed, layer(1), enablePreciseUpscale) : seed;
        const missing = Math.max(sigma ** 2 - (CAMERA_SIGMA / 2 ** index) ** 2, 0.01);
        GaussianBlur(source, [0, 0], Math.sqrt(missing), { dst: layer(0) });
      } else {
        seed.copyTo(layer(0));
      }
      for (let i = 1; i < layers; i++) {
        const step = Math.sqrt(sigmaOf(i) ** 2 - sigmaOf(i - 1) ** 2);
        GaussianBlur(layer(i - 1), [0, 0], step, { dst: layer(i) });
      }
      if (!next.empty()) {
        resize(layer(nOctaveLayers), next.size, { interpolation: INTER_NEAREST, dst: next });
      }
      visit({ index, stack, layers });
    });
    seed = next;
  }
}

/** If `precisely`, pixel x goes to 2x; otherwise to 2x + ½, which shifts keypoints by a quarter. */
function double(image: Mat, dst: Mat, precisely: boolean): Mat {
  if (!precisely) return resize(image, dst.size, { dst });
  const halve = [
    [0.5, 0, 0],
    [0, 0.5, 0],
  ];
  const flags = INTER_LINEAR | WARP_INVERSE_MAP;
  return warpAffine(image, halve, dst.size, { flags, borderMode: BORDER_REFLECT, dst });
}

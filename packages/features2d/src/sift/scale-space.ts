/**
 * SIFT's Gaussian scale space (Lowe, 2004, section 3). Whole, it would take 128 bytes for each pixel
 * of the image, so only one tile of one octave exists at a time.
 */
import { BORDER_REFLECT, CV_32F, type Mat, type Point } from '@cv/core';
import {
  GaussianBlur,
  INTER_LINEAR,
  INTER_NEAREST,
  resize,
  WARP_INVERSE_MAP,
  warpAffine,
} from '@cv/imgproc';
import type { ImageInput } from '../keypoints/input.js';

/** Ever smoother copies of a part of the image, at one size. */
export interface Tile {
  /** Its pixels are 2 to this power times as wide as the image's. */
  readonly octave: number;
  /** The layers one below the other, with spare columns on the right. */
  readonly stack: Mat;
  readonly layers: number;
  /** The place of its first pixel, in the octave's pixels. */
  readonly origin: Point;
  /** Tiles overlap, but each point of the image's plane belongs to one of an octave's. */
  owns(point: Point): boolean;
}

interface Smoothing {
  readonly sigma: number;
  readonly nOctaveLayers: number;
  readonly enablePreciseUpscale: boolean;
}

interface Extent {
  /** -1 or 0. */
  readonly firstOctave: number;
  readonly lastOctave: number;
  /** How far around the points that it owns a tile must be exact, in the octave's pixels. */
  readonly reach: number;
}

/** Along one axis, a tile runs from `start` to `end`, and owns `from` to `to`. Starts are even. */
interface Span {
  readonly start: number;
  readonly from: number;
  readonly to: number;
  readonly end: number;
}

/** So that the kernels can read a whole vector from any pixel. */
const SPARE_COLUMNS = 16;
const TILE_SIDE = 1600;
/** The blur that a photograph is taken to have already. */
const CAMERA_SIGMA = 0.5;

/** Visits each tile of each octave that has pixels, finest first. */
export function forEachTile(
  { scope, grey }: ImageInput,
  { sigma, nOctaveLayers, enablePreciseUpscale }: Smoothing,
  { firstOctave, lastOctave, reach }: Extent,
  visit: (tile: Tile) => void,
): void {
  const layers = nOctaveLayers + 3;
  const variance = (layer: number): number => sigma ** 2 * 4 ** (layer / nOctaveLayers);
  const blurs = Array.from({ length: layers }, (_, i) =>
    Math.sqrt(
      i > 0
        ? variance(i) - variance(i - 1)
        : Math.max(variance(0) - (CAMERA_SIGMA / 2 ** firstOctave) ** 2, 0.01),
    ),
  );
  // A Gaussian kernel ends at four times its σ.
  const overlap = 2 * Math.ceil(blurs.reduce((sum, blur) => sum + 4 * blur + 1, reach + 2) / 2);
  const side = Math.max(TILE_SIDE, 6 * overlap);
  const shapeOf = (octave: number) => grey.shape.map((length) => Math.floor(length / 2 ** octave));
  const [mostRows, mostCols] = shapeOf(firstOctave).map((length) => Math.min(length, side));
  const memory = scope.temporary([layers * mostRows, mostCols + SPARE_COLUMNS], CV_32F);
  let seed = grey.convertTo(CV_32F, { dst: scope.temporary(grey.shape, CV_32F) });

  const build = (octave: number, x: Span, y: Span, next: Mat): Mat => {
    const [cols, rows] = [x.end - x.start, y.end - y.start];
    const layer = (i: number): Mat => memory.roi([0, i * rows, cols, rows]);
    const part = [x.start, y.start, cols, rows] as const;
    const source =
      octave < 0 ? double(seed.roi(halved(part)), layer(1), enablePreciseUpscale) : seed.roi(part);
    if (octave === firstOctave) GaussianBlur(source, [0, 0], blurs[0], { dst: layer(0) });
    else source.copyTo(layer(0));
    for (let i = 1; i < layers; i++)
      GaussianBlur(layer(i - 1), [0, 0], blurs[i], { dst: layer(i) });

    const [width, height] = [x.to - x.from, y.to - y.from];
    if (width > 1 && height > 1) {
      const own = layer(nOctaveLayers).roi([x.from - x.start, y.from - y.start, width, height]);
      const dst = next.roi(halved([x.from, y.from, width, height]));
      resize(own, dst.size, { interpolation: INTER_NEAREST, dst });
    }
    return memory.roi([0, 0, cols + SPARE_COLUMNS, layers * rows]);
  };

  for (let octave = firstOctave; octave <= lastOctave && !seed.empty(); octave++) {
    const [rows, cols] = shapeOf(octave);
    const next = scope.temporary(shapeOf(octave + 1), CV_32F);
    const scale = 2 ** -octave;
    for (const y of spansOf(rows, side, overlap)) {
      for (const x of spansOf(cols, side, overlap)) {
        visit({
          octave,
          stack: build(octave, x, y, next),
          layers,
          origin: { x: x.start, y: y.start },
          owns: (point) => isIn(x, point.x * scale) && isIn(y, point.y * scale),
        });
      }
    }
    seed = next;
  }
}

function spansOf(length: number, side: number, overlap: number): Span[] {
  const count = length <= side ? 1 : Math.ceil(length / (side - 2 * overlap - 2));
  const edge = (i: number): number =>
    i === count ? length : 2 * Math.round((i * length) / count / 2);
  return Array.from({ length: count }, (_, i) => {
    const [from, to] = [edge(i), edge(i + 1)];
    return { start: Math.max(0, from - overlap), from, to, end: Math.min(length, to + overlap) };
  });
}

/** The first and last spans also own what lies beyond the image. */
const isIn = ({ start, from, to, end }: Span, place: number): boolean =>
  (from === start || place >= from - 0.5) && (to === end || place < to - 0.5);

type Box = readonly [x: number, y: number, width: number, height: number];
const halved = ([x, y, width, height]: Box): Box => [x >> 1, y >> 1, width >> 1, height >> 1];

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

import type { Mat, Size } from '@cv/core';
import { roundHalfEven, type Scope } from '@cv/core/internal';
import { INTER_LINEAR_EXACT, resize, THRESH_BINARY, threshold } from '@cv/imgproc';

/** One size of the image. */
export interface Level {
  readonly image: Mat;
  readonly mask: Mat | null;
  /** Pixels of the original for each pixel here. */
  readonly scale: number;
  readonly original: Size;
}

/** Where a level's pixels are in the original, along one axis: position × `factor` + `shift`. */
export interface AxisMap {
  readonly factor: number;
  readonly shift: number;
}

/**
 * The maps for x and y. OpenCV multiplies by the nominal scale. The exact maps are the inverse of
 * `resize`, which rounds the sizes and keeps the outer edges of the pixels in place.
 */
export function mapsOf({ image, scale, original }: Level, exact: boolean): [AxisMap, AxisMap] {
  const map = (factor: number): AxisMap =>
    exact ? { factor, shift: (factor - 1) / 2 } : { factor: scale, shift: 0 };
  return [map(original.width / image.cols), map(original.height / image.rows)];
}

export interface PyramidShape {
  readonly scaleFactor: number;
  /** The level that is the image itself. Those before it are enlarged. */
  readonly firstLevel: number;
}

/** OpenCV keeps scales as 32-bit floats, which decides how some sizes round. */
function scaleOf(level: number, { scaleFactor, firstLevel }: PyramidShape): number {
  return Math.fround(Math.fround(scaleFactor) ** (level - firstLevel));
}

/** Each smaller level is made from the one before. None is smaller than one pixel. */
export function buildLevels(
  scope: Scope,
  image: Mat,
  mask: Mat | null,
  count: number,
  shape: PyramidShape,
): Level[] {
  const original: Level = {
    image: scope.keep(image),
    mask: mask && solid(scope, mask, 0),
    scale: 1,
    original: image.size,
  };
  const levels: Level[] = [];
  for (let i = 0; i < count; i++) {
    const source = i > shape.firstLevel ? levels[i - 1] : original;
    levels.push(i === shape.firstLevel ? original : resample(scope, source, scaleOf(i, shape)));
  }
  return levels;
}

function resample(scope: Scope, source: Level, scale: number): Level {
  const { original } = source;
  const inverse = Math.fround(1 / scale);
  const [height, width] = [original.height, original.width].map((length) =>
    Math.max(1, roundHalfEven(Math.fround(length * inverse))),
  );
  const shrink = (mat: Mat): Mat =>
    resize(
      mat,
      { width, height },
      { interpolation: INTER_LINEAR_EXACT, dst: scope.temporary([height, width], mat.type) },
    );
  // A pixel stays in the mask only if all that it is made of were.
  return {
    image: shrink(source.image),
    mask: source.mask && solid(scope, shrink(source.mask), 254),
    scale,
    original,
  };
}

function solid(scope: Scope, mask: Mat, level: number): Mat {
  return threshold(mask, level, 255, THRESH_BINARY, { dst: scope.temporary(mask.shape, mask.type) })
    .dst;
}

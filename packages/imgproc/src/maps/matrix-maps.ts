import type { InputArray, SizeLike } from '@cv/core';
import { argumentError, describe, inputMatrix, readSize } from '@cv/core/internal';
import { inverse as invert, type Values } from '../warp/matrices.js';
import { projectSurface, type WarpMaps, type WarpMapsOptions } from './rays.js';

/**
 * The maps with which `remap` does what `warpAffine` does with the 2×3 matrix `M`. If `inverse`,
 * `M` takes the output to the source.
 */
export function buildWarpAffineMaps(
  M: InputArray,
  inverse: boolean,
  dsize: SizeLike,
  options: WarpMapsOptions = {},
): WarpMaps {
  const fn = 'buildWarpAffineMaps';
  return mapsOf(fn, [...inputMatrix(fn, 'M', M, 2, 3), 0, 0, 1], inverse, dsize, options);
}

/**
 * The maps with which `remap` does what `warpPerspective` does with the 3×3 matrix `M`. If
 * `inverse`, `M` takes the output to the source.
 */
export function buildWarpPerspectiveMaps(
  M: InputArray,
  inverse: boolean,
  dsize: SizeLike,
  options: WarpMapsOptions = {},
): WarpMaps {
  const fn = 'buildWarpPerspectiveMaps';
  return mapsOf(fn, inputMatrix(fn, 'M', M, 3, 3), inverse, dsize, options);
}

function mapsOf(
  fn: string,
  matrix: Values,
  inverse: unknown,
  dsize: unknown,
  options: WarpMapsOptions,
): WarpMaps {
  if (typeof inverse !== 'boolean')
    throw argumentError(fn, 'inverse', 'true or false', describe(inverse));
  return projectSurface(
    fn,
    readSize(fn, 'dsize', dsize, 1),
    { column: (x) => [x, 0, 0], row: (y) => [0, y, 1] },
    inverse ? matrix : invert(fn, 'M', matrix),
    options,
  );
}

/** What the five map builders share: each pixel of a surface has a ray, which a matrix projects. */
import { CV_32FC1, CV_64FC1, Mat, type Size, type StreamOptions } from '@cv/core';
import { allocate, applied, checkOptions, output, requireApart } from '@cv/core/internal';
import type { Values } from '../warp/matrices.js';
import { projectRaysKernel } from './kernels.js';

/** The source position of each output pixel, as two CV_32FC1 maps for `remap`. */
export interface WarpMaps {
  xmap: Mat;
  ymap: Mat;
}

/** The options of the map builders. With a UMat for either map, a device may build them. */
export interface WarpMapsOptions extends StreamOptions {
  /** Receives the map of x. It must have its shape and type, or be empty. */
  xmap?: Mat | null;
  /** Receives the map of y, likewise. */
  ymap?: Mat | null;
}

/** The ray of pixel (x, y) is `column(x) × radius(y) + row(y)`. */
export interface Surface {
  column(x: number): Values;
  row(y: number): Values;
  /** Default: 1. */
  radius?(y: number): number;
  /** Whether rays that point away from the camera map to (-1, -1). */
  forwardOnly?: boolean;
}

export function projectSurface(
  fn: string,
  { width, height }: Size,
  surface: Surface,
  projection: Values,
  options: WarpMapsOptions,
): WarpMaps {
  checkOptions(fn, options);
  const like = options.ymap instanceof Mat ? options.ymap : new Mat();
  const xmap = output(fn, like, [height, width], CV_32FC1, options.xmap, { name: 'xmap' });
  const ymap = output(fn, xmap, xmap.shape, CV_32FC1, options.ymap, { name: 'ymap' });
  requireApart(fn, 'ymap', ymap, 'xmap', xmap);
  const columns = allocate(fn, [3, width], CV_64FC1);
  const rows = allocate(fn, [height, 4], CV_64FC1);
  const [byColumn, byRow] = [columns.data, rows.data];
  for (let x = 0; x < width; x++) {
    const ray = applied(projection, surface.column(x));
    for (let axis = 0; axis < 3; axis++) byColumn[axis * width + x] = ray[axis];
  }
  for (let y = 0; y < height; y++) {
    byRow.set(applied(projection, surface.row(y)), 4 * y);
    byRow[4 * y + 3] = surface.radius?.(y) ?? 1;
  }
  projectRaysKernel.run([columns, rows, xmap, ymap, surface.forwardOnly ?? false], options);
  return { xmap, ymap };
}

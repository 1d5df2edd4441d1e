/**
 * Splitting and merging more channels than one kernel takes. Both are a transposition between a
 * matrix with a row for each pixel and one with a row for each plane.
 */
import { transposeKernel } from '../layout/kernels.js';
import { copyKernel } from '../mat/kernels.js';
import type { Mat } from '../mat/mat.js';
import { output } from '../mat/output.js';
import type { StreamOptions } from '../stream/stream.js';

const pixelRows = (packed: Mat): Mat => packed.reshape(1, [packed.total(), packed.channels]);
const planeRowsFor = (fn: string, image: Mat): Mat =>
  output(fn, image, [image.channels, image.total()], image.depth);

export function splitMany(fn: string, src: Mat, planes: Mat[], options: StreamOptions): void {
  const rows = planeRowsFor(fn, src);
  const packed = src.isContinuous() ? src : src.clone({ stream: options.stream });
  transposeKernel.run([pixelRows(packed), rows, false, false], options);
  for (const [c, plane] of planes.entries()) {
    copyKernel.run([rows.row(c).reshape(1, src.shape), plane], options);
  }
}

export function mergeMany(fn: string, planes: Mat[], dst: Mat, options: StreamOptions): void {
  const rows = planeRowsFor(fn, dst);
  for (const [c, plane] of planes.entries()) {
    copyKernel.run([plane, rows.row(c).reshape(1, dst.shape)], options);
  }
  const packed = dst.isContinuous() ? dst : output(fn, dst, dst.shape, dst.type);
  transposeKernel.run([rows, pixelRows(packed), false, false], options);
  if (packed !== dst) copyKernel.run([packed, dst], options);
}

import {
  CV_8U,
  CV_16S,
  CV_16U,
  CV_32F,
  type InputArray,
  type Mat,
  type OutputOptions,
  type PointLike,
  type SizeLike,
} from '@cv/core';
import {
  argumentError,
  checkOptions,
  depthName,
  inputImage,
  makeType,
  output,
  readDepth,
  readPoint,
  readSize,
} from '@cv/core/internal';
import { subpixelPatchKernel } from './kernels.js';

/** The options of {@link getRectSubPix}. */
export interface RectSubPixOptions extends OutputOptions {
  /** The depth of the patch: that of the image (-1, the default), or `CV_32F`. */
  patchType?: number;
}

/**
 * Cuts out a patch whose centre may lie between pixels, interpolating bilinearly and replicating the
 * image's edges. It takes CV_8U, CV_16U, CV_16S and CV_32F, with any number of channels.
 */
export function getRectSubPix(
  image: InputArray,
  patchSize: SizeLike,
  center: PointLike,
  options: RectSubPixOptions = {},
): Mat {
  const fn = 'getRectSubPix';
  const src = inputImage(fn, 'image', image, { depths: [CV_8U, CV_16U, CV_16S, CV_32F] });
  const { width, height } = readSize(fn, 'patchSize', patchSize, 1);
  const { x, y } = readPoint(fn, 'center', center);
  checkOptions(fn, options);
  const depth = readDepth(fn, 'patchType', options.patchType, src.depth);
  if (depth !== src.depth && depth !== CV_32F) {
    throw argumentError(
      fn,
      'patchType',
      "CV_32F or the image's depth",
      depthName(depth),
      'BAD_TYPE',
    );
  }
  const dst = output(fn, src, [height, width], makeType(depth, src.channels), options.dst);
  subpixelPatchKernel.run([src, dst, x - (width - 1) / 2, y - (height - 1) / 2], options);
  return dst;
}

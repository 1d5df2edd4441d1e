import { CV_16S, CV_32F, CV_32S, type InputArray, type Mat, type OutputOptions } from '@cv/core';
import {
  checkFlag,
  checkInteger,
  checkOptions,
  inputImage,
  inputMatrix,
  makeType,
  outputLike,
} from '@cv/core/internal';
import { reprojectImageTo3DKernel } from './kernels.js';
import { DISPARITY_MAP } from './matcher.js';

/** The options of {@link reprojectImageTo3D}. */
export interface ReprojectOptions extends OutputOptions {
  /** Takes the map's least value to mean "no match", and gives those pixels a Z of 10000. */
  handleMissingValues?: boolean;
  /** `CV_16S`, `CV_32S` or `CV_32F`. Default: -1, which is `CV_32F`. */
  ddepth?: number;
  /** 3 for (X, Y, Z), or 4 for (X, Y, Z, 1). Default: 3. */
  dstCn?: 3 | 4;
}

/**
 * The point in space that each pixel shows: `Q` × (x, y, disparity, 1), divided by its last entry.
 * `Q` is the 4×4 matrix from `stereoRectify`. Disparities are in pixels, so divide those of StereoBM
 * and StereoSGBM by 16 first. It takes one channel of CV_8U, CV_16S, CV_32S or CV_32F.
 */
export function reprojectImageTo3D(
  disparity: InputArray,
  Q: InputArray,
  options: ReprojectOptions = {},
): Mat {
  const fn = 'reprojectImageTo3D';
  checkOptions(fn, options);
  const map = inputImage(fn, 'disparity', disparity, DISPARITY_MAP);
  const q = inputMatrix(fn, 'Q', Q, 4, 4);
  const { ddepth = -1, dstCn = 3, handleMissingValues = false } = options;
  const depth =
    ddepth === -1 ? CV_32F : checkFlag(fn, 'ddepth', ddepth, { CV_16S, CV_32S, CV_32F });
  const channels = checkInteger(fn, 'dstCn', dstCn, 3, 4);
  const dst = outputLike(fn, map, options, makeType(depth, channels));
  const points = depth === CV_32F ? dst : outputLike(fn, map, {}, makeType(CV_32F, channels));
  reprojectImageTo3DKernel.run([map, points, q, Boolean(handleMissingValues)], options);
  return points === dst ? dst : points.convertTo(depth, { dst, stream: options.stream });
}

import { CV_8UC4, type InputArray, type Mat, type OutputOptions } from '@cv/core';
import { checkInteger, inputImage, outputLike } from '@cv/core/internal';
import { drawColorDispKernel } from './kernels.js';
import { DISPARITY_MAP } from './matcher.js';

/**
 * Paints a disparity map as opaque BGRA: blue at 0, through green, to red at `ndisp` and above.
 * Negative disparities, which mark pixels without a match, are black. `ndisp` is in the map's own
 * units, so 16 times the range for StereoBM and StereoSGBM. It takes one channel of CV_8U, CV_16S,
 * CV_32S or CV_32F.
 */
export function drawColorDisp(
  disparity: InputArray,
  ndisp: number,
  options: OutputOptions = {},
): Mat {
  const fn = 'drawColorDisp';
  const map = inputImage(fn, 'disparity', disparity, DISPARITY_MAP);
  checkInteger(fn, 'ndisp', ndisp, 1, 32768);
  const dst = outputLike(fn, map, options, CV_8UC4);
  drawColorDispKernel.run([map, dst, ndisp], options);
  return dst;
}

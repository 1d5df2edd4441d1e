import {
  CV_16SC2,
  CV_16UC1,
  CV_32FC1,
  CV_32FC2,
  type InputArray,
  type Mat,
  type StreamOptions,
} from '@cv/core';
import { checkFlag, checkOptions, output } from '@cv/core/internal';
import { inputMaps } from '../warp/input-maps.js';
import { convertMapsKernel } from './kernels.js';

/** The options of {@link convertMaps}. */
export interface ConvertMapsOptions extends StreamOptions {
  /** Rounds a fixed-point map to whole pixels, for `INTER_NEAREST`. Default: false. */
  nninterpolation?: boolean;
}

/** What {@link convertMaps} returns: the two maps that `remap` takes. */
export interface ConvertedMaps {
  dstmap1: Mat;
  /** Null where the first map says everything. */
  dstmap2: Mat | null;
}

/**
 * Converts the maps of `remap` to another form. `dstmap1type` is `CV_32FC1` for separate x and y,
 * `CV_32FC2` for pairs, or `CV_16SC2` for whole pixels (up to ±32,767) with a CV_16UC1 map of
 * fractions, which takes less memory and gives the same picture.
 */
export function convertMaps(
  map1: InputArray,
  map2: InputArray | null,
  dstmap1type: number,
  options: ConvertMapsOptions = {},
): ConvertedMaps {
  const fn = 'convertMaps';
  const [first, second] = inputMaps(fn, map1, map2);
  const type = checkFlag<number>(fn, 'dstmap1type', dstmap1type, { CV_16SC2, CV_32FC1, CV_32FC2 });
  checkOptions(fn, options);
  const dstmap1 = output(fn, first, first.shape, type);
  const single = type === CV_32FC2 || (type === CV_16SC2 && options.nninterpolation);
  const dstmap2 = single
    ? null
    : output(fn, first, first.shape, type === CV_16SC2 ? CV_16UC1 : type);
  convertMapsKernel.run([first, second, dstmap1, dstmap2], options);
  return { dstmap1, dstmap2 };
}

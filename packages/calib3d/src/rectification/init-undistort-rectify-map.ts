import {
  CV_16SC2,
  CV_16UC1,
  CV_32FC1,
  CV_32FC2,
  type InputArray,
  Mat,
  type SizeLike,
  type StreamOptions,
} from '@cv/core';
import { checkFlag, checkOptions, output, readSize, requireApart } from '@cv/core/internal';
import { isAbsent, readNewCameraMatrix } from '../camera/arguments.js';
import { matrixOf, readCamera } from '../camera/camera.js';
import { product } from '../camera/matrix3.js';
import { readRectification } from '../camera/undistort-points.js';
import { undistortionMapsKernel } from './kernels.js';
import { pixelsToRays } from './maps.js';

/**
 * The options of {@link initUndistortRectifyMap}. With a UMat for either map, a device may build
 * them.
 */
export interface UndistortionMapsOptions extends StreamOptions {
  /** Receives the first map. It must have its shape and type, or be empty. */
  map1?: Mat | null;
  /** Receives the second, likewise, if there is one. */
  map2?: Mat | null;
}

/** What {@link initUndistortRectifyMap} returns, ready for `remap`. */
export interface UndistortionMaps {
  map1: Mat;
  /** Null for `CV_32FC2`, where `map1` holds both coordinates. */
  map2: Mat | null;
}

/**
 * The maps with which `remap` removes a camera's distortion, turns it by `R` (or null), and shows
 * the result through `newCameraMatrix` in an image of `size`. That matrix may be a 3×4 projection
 * matrix; null is the camera's own, centred. `m1type` is `CV_16SC2`, which remaps fastest and
 * reaches 32767 pixels, `CV_32FC1` or `CV_32FC2`.
 */
export function initUndistortRectifyMap(
  cameraMatrix: InputArray,
  distCoeffs: InputArray | null,
  R: InputArray | null,
  newCameraMatrix: InputArray | null,
  size: SizeLike,
  m1type: number,
  options: UndistortionMapsOptions = {},
): UndistortionMaps {
  const fn = 'initUndistortRectifyMap';
  checkOptions(fn, options);
  const { intrinsics } = readCamera(fn, cameraMatrix, distCoeffs);
  const { width, height } = readSize(fn, 'size', size, 1);
  const type = checkFlag<number>(fn, 'm1type', m1type, { CV_16SC2, CV_32FC1, CV_32FC2 });
  const view = isAbsent(fn, 'newCameraMatrix', newCameraMatrix)
    ? matrixOf([intrinsics[0], intrinsics[1], (width - 1) / 2, (height - 1) / 2])
    : readNewCameraMatrix(fn, 'newCameraMatrix', newCameraMatrix);
  const toRay = pixelsToRays(fn, 'newCameraMatrix × R', product(view, readRectification(fn, R)));

  const like = options.map2 instanceof Mat ? options.map2 : new Mat();
  const map1 = output(fn, like, [height, width], type, options.map1, { name: 'map1' });
  const secondType = type === CV_16SC2 ? CV_16UC1 : CV_32FC1;
  const map2 =
    type === CV_32FC2
      ? null
      : output(fn, map1, map1.shape, secondType, options.map2, { name: 'map2' });
  if (map2) requireApart(fn, 'map2', map2, 'map1', map1);
  undistortionMapsKernel.run([map1, map2, intrinsics, toRay, 0], options);
  return { map1, map2 };
}

import {
  CV_16SC2,
  CV_16UC1,
  CV_32FC1,
  type InputArray,
  type Mat,
  type OutputOptions,
} from '@cv/core';
import { allocate, inputImage, outputLike, withScope } from '@cv/core/internal';
import { INTER_LINEAR, remap } from '@cv/imgproc';
import { isAbsent, readNewCameraMatrix } from '../camera/arguments.js';
import { readCamera, readCameraMatrix } from '../camera/camera.js';
import { undistortionMapsKernel } from './kernels.js';
import { pixelsToRays } from './maps.js';

/** The options of {@link undistort}. */
export interface UndistortOptions extends OutputOptions {
  /** The camera matrix of the result, as from `getOptimalNewCameraMatrix`. Default: the same. */
  newCameraMatrix?: InputArray | null;
}

const MAX_FIXED_SIDE = 32767;

/**
 * Removes a lens's distortion from an image of any type, by linear interpolation. What the camera
 * did not see is black. For many frames, `initUndistortRectifyMap` once and `remap` is quicker.
 */
export function undistort(
  src: InputArray,
  cameraMatrix: InputArray,
  distCoeffs: InputArray | null,
  options: UndistortOptions = {},
): Mat {
  const fn = 'undistort';
  const image = inputImage(fn, 'src', src);
  const dst = outputLike(fn, image, options);
  const { newCameraMatrix, stream } = options;
  const { intrinsics } = readCamera(fn, cameraMatrix, distCoeffs);
  const view = isAbsent(fn, 'newCameraMatrix', newCameraMatrix)
    ? readCameraMatrix(fn, 'cameraMatrix', cameraMatrix)
    : readNewCameraMatrix(fn, 'newCameraMatrix', newCameraMatrix);
  const toRay = pixelsToRays(fn, 'newCameraMatrix', view);

  const fitsFixed = Math.max(image.rows, image.cols) < MAX_FIXED_SIDE;
  return withScope(fn, (scope) => {
    const [map1, map2] = (fitsFixed ? [CV_16SC2, CV_16UC1] : [CV_32FC1, CV_32FC1]).map((type) =>
      stream ? allocate(fn, image.shape, type) : scope.temporary(image.shape, type),
    );
    undistortionMapsKernel.run([map1, map2, intrinsics, toRay], options);
    return remap(image, map1, map2, INTER_LINEAR, { dst, stream });
  });
}

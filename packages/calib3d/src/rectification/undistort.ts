import {
  CV_16SC2,
  CV_16UC1,
  CV_32FC1,
  type InputArray,
  type Mat,
  type OutputOptions,
  UMat,
} from '@cv/core';
import { inputImage, output, outputLike, overlaps, withScope } from '@cv/core/internal';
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
const STRIP_PIXELS = 2 ** 17;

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
  const types = fitsFixed ? [CV_16SC2, CV_16UC1] : [CV_32FC1, CV_32FC1];
  const fill = (from: Mat, to: Mat, [map1, map2]: readonly Mat[], top: number): Mat => {
    undistortionMapsKernel.run([map1, map2, intrinsics, toRay, top], options);
    return remap(from, map1, map2, INTER_LINEAR, { dst: to, stream });
  };
  // Whole maps, of the image's class, so that a device builds them where it reads them.
  if (stream || image instanceof UMat) {
    const maps = types.map((type) => output(fn, image, image.shape, type));
    fill(image, dst, maps, 0);
    if (!stream) for (const map of maps as UMat[]) map.release();
    return dst;
  }

  // Maps for one strip at a time stay in the cache, and take no memory to speak of.
  return withScope(fn, (scope) => {
    // Each strip reads all of the source, so a backend must be able to hold on to it.
    const isHeld = !overlaps(image, dst) && scope.keep(image).storage.lease !== undefined;
    const source = isHeld ? image : image.copyTo(scope.temporary(image.shape, image.type));
    const rows = Math.min(image.rows, Math.ceil(STRIP_PIXELS / image.cols));
    const maps = types.map((type) => scope.temporary([rows, image.cols], type));
    for (let top = 0; top < image.rows; top += rows) {
      const count = Math.min(rows, image.rows - top);
      fill(
        source,
        dst.rowRange(top, top + count),
        maps.map((map) => map.rowRange(0, count)),
        top,
      );
    }
    return dst;
  });
}

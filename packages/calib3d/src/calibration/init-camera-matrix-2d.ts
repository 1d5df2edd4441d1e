import { CvError, type InputArray, type Mat, type SizeLike } from '@cv/core';
import { checkNumber, checkOptions, readSize } from '@cv/core/internal';
import { matrixOf } from '../camera/camera.js';
import { toMat } from '../camera/matrix3.js';
import { homographyOf, pinholeFrom, withAspectRatio } from './planes.js';
import { readViews } from './views.js';

/** The options of {@link initCameraMatrix2D}. */
export interface InitCameraMatrixOptions {
  /** fx / fy, or 0 or less to find each by itself. Default: 1. */
  aspectRatio?: number;
}

/**
 * A first estimate of the 3×3 camera matrix, with the principal point in the middle of the image,
 * from tilted views of a flat pattern whose points have a z of 0.
 */
export function initCameraMatrix2D(
  objectPoints: readonly InputArray[],
  imagePoints: readonly InputArray[],
  imageSize: SizeLike,
  options: InitCameraMatrixOptions = {},
): Mat {
  const fn = 'initCameraMatrix2D';
  checkOptions(fn, options);
  const views = readViews(fn, objectPoints, 'imagePoints', imagePoints);
  const size = readSize(fn, 'imageSize', imageSize, 1);
  const aspectRatio = checkNumber(fn, 'aspectRatio', options.aspectRatio ?? 1);
  const pinhole = pinholeFrom(
    views.map((view) => homographyOf(fn, view)),
    size,
  );
  if (!pinhole) {
    const reason = 'the views give no focal length; the pattern must be tilted in them';
    throw new CvError('BAD_ARGUMENT', `${fn}: ${reason}`);
  }
  return toMat(matrixOf(aspectRatio > 0 ? withAspectRatio(pinhole, aspectRatio) : pinhole), 3);
}

import type { InputArray, Mat, SizeLike } from '@cv/core';
import { checkOptions, readSize } from '@cv/core/internal';
import { readCameraMatrix } from '../camera/camera.js';
import { toMat } from '../camera/matrix3.js';

/** The options of {@link getDefaultNewCameraMatrix}. */
export interface DefaultCameraMatrixOptions {
  /** The size of the image, which `centerPrincipalPoint` needs. */
  imgsize?: SizeLike;
  /** Whether the principal point goes to the middle of the image. Default: false. */
  centerPrincipalPoint?: boolean;
}

/** A CV_64F copy of a camera matrix, if asked with its principal point in the image's middle. */
export function getDefaultNewCameraMatrix(
  cameraMatrix: InputArray,
  options: DefaultCameraMatrixOptions = {},
): Mat {
  const fn = 'getDefaultNewCameraMatrix';
  checkOptions(fn, options);
  const matrix = readCameraMatrix(fn, 'cameraMatrix', cameraMatrix);
  if (options.centerPrincipalPoint) {
    const { width, height } = readSize(fn, 'imgsize', options.imgsize, 1);
    matrix[2] = (width - 1) / 2;
    matrix[5] = (height - 1) / 2;
  }
  return toMat(matrix, 3);
}

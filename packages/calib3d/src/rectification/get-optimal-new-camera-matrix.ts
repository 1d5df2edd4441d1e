import type { InputArray, Mat, Rect, Size, SizeLike } from '@cv/core';
import { checkNumber, checkOptions, readSize } from '@cv/core/internal';
import { type Camera, matrixOf, readCamera } from '../camera/camera.js';
import { plus, scaled, toMat } from '../camera/matrix3.js';
import { type Bounds, clipped, fieldOf, validRegion, zoomFor } from './field.js';
import { readNewSize } from './new-size.js';

/** The options of {@link getOptimalNewCameraMatrix}. */
export interface OptimalCameraMatrixOptions {
  /** The size of the undistorted image. Default: `imageSize`. */
  newImgSize?: SizeLike;
  /** Whether the principal point goes to the middle of the new image. Default: false. */
  centerPrincipalPoint?: boolean;
}

/** What {@link getOptimalNewCameraMatrix} returns. */
export interface OptimalCameraMatrix {
  /** 3×3 CV_64F. */
  newCameraMatrix: Mat;
  /** The part of the undistorted image that has no black pixels. */
  validPixROI: Rect;
}

const fn = 'getOptimalNewCameraMatrix';

/**
 * The camera matrix for an undistorted image. With `alpha` 0 every pixel of it is valid, and with 1
 * it holds every pixel of the original; between them it is a blend.
 */
export function getOptimalNewCameraMatrix(
  cameraMatrix: InputArray,
  distCoeffs: InputArray | null,
  imageSize: SizeLike,
  alpha: number,
  options: OptimalCameraMatrixOptions = {},
): OptimalCameraMatrix {
  checkOptions(fn, options);
  const camera = readCamera(fn, cameraMatrix, distCoeffs);
  const size = readSize(fn, 'imageSize', imageSize, 2);
  const newSize = readNewSize(fn, 'newImgSize', options.newImgSize, size);
  checkNumber(fn, 'alpha', alpha);
  return (options.centerPrincipalPoint ? centred : fitted)(camera, size, newSize, alpha);
}

function centred(camera: Camera, size: Size, newSize: Size, alpha: number): OptimalCameraMatrix {
  const [fx, fy, cx, cy] = camera.intrinsics;
  const to = { x: (newSize.width - 1) / 2, y: (newSize.height - 1) / 2 };
  const field = fieldOf(fn, camera, size, matrixOf(camera.intrinsics));
  const placement = { ...field, from: { x: cx, y: cy }, to };
  const zoom = zoomFor([placement], newSize, alpha);
  return {
    newCameraMatrix: toMat(matrixOf([fx * zoom, fy * zoom, to.x, to.y]), 3),
    validPixROI: validRegion(placement, zoom, newSize),
  };
}

function fitted(camera: Camera, size: Size, newSize: Size, alpha: number): OptimalCameraMatrix {
  const framing = ({ left, top, right, bottom }: Bounds): number[] => {
    const [fx, fy] = [(newSize.width - 1) / (right - left), (newSize.height - 1) / (bottom - top)];
    return [fx, fy, -fx * left, -fy * top];
  };
  const { inner, outer } = fieldOf(fn, camera, size);
  const [fx, fy, cx, cy] = plus(scaled(framing(inner), 1 - alpha), framing(outer), alpha);
  const region = {
    x: Math.round(fx * inner.left + cx),
    y: Math.round(fy * inner.top + cy),
    width: Math.round(fx * (inner.right - inner.left)),
    height: Math.round(fy * (inner.bottom - inner.top)),
  };
  return {
    newCameraMatrix: toMat(matrixOf([fx, fy, cx, cy]), 3),
    validPixROI: clipped(region, newSize),
  };
}

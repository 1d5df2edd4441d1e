import type { InputArray, Point, SizeLike } from '@cv/core';
import { checkNumber, readSize } from '@cv/core/internal';
import { readCamera } from './camera.js';

/** What {@link calibrationMatrixValues} returns. */
export interface CameraCharacteristics {
  /** The horizontal field of view, in degrees. */
  fovx: number;
  /** The vertical field of view, in degrees. */
  fovy: number;
  /** In the units of the sensor's size. */
  focalLength: number;
  /** In the units of the sensor's size. */
  principalPoint: Point;
  /** fy / fx. */
  aspectRatio: number;
}

/**
 * A camera's physical characteristics, given the size of its sensor in millimetres or any other
 * unit. If that size is 0, lengths are in pixels' widths.
 */
export function calibrationMatrixValues(
  cameraMatrix: InputArray,
  imageSize: SizeLike,
  apertureWidth: number,
  apertureHeight: number,
): CameraCharacteristics {
  const fn = 'calibrationMatrixValues';
  const [fx, fy, cx, cy] = readCamera(fn, cameraMatrix, null).intrinsics;
  const { width, height } = readSize(fn, 'imageSize', imageSize, 1);
  checkNumber(fn, 'apertureWidth', apertureWidth, 0);
  checkNumber(fn, 'apertureHeight', apertureHeight, 0);
  const [perUnitX, perUnitY] =
    apertureWidth > 0 && apertureHeight > 0
      ? [width / apertureWidth, height / apertureHeight]
      : [1, fy / fx];
  const degrees = (length: number, centre: number, focal: number): number =>
    ((Math.atan2(centre, focal) + Math.atan2(length - centre, focal)) * 180) / Math.PI;
  return {
    fovx: degrees(width, cx, fx),
    fovy: degrees(height, cy, fy),
    focalLength: fx / perUnitX,
    principalPoint: { x: cx / perUnitX, y: cy / perUnitY },
    aspectRatio: fy / fx,
  };
}

import { parse } from 'node:path';
import { getOptimalNewCameraMatrix, undistort } from '@cv/calib3d';
import type { Mat } from '@cv/core';
import { IMREAD_ANYCOLOR, IMREAD_ANYDEPTH, imencode, imread } from '@cv/imgcodecs';
import { type Camera, requireCalibratedSize } from './files.js';

export interface UndistortedFile {
  readonly bytes: Uint8Array;
  /** The camera matrix of the new image. */
  readonly cameraMatrix: Mat;
}

/** A TIFF may hold floats, and stays one. Any other image becomes a PNG, which loses nothing. */
export function undistortedName(path: string): string {
  const { name, ext } = parse(path);
  return name + (/^\.tiff?$/i.test(ext) ? ext : '.png');
}

/** `alpha` is that of `getOptimalNewCameraMatrix`. Without it, the camera matrix stays. */
export async function undistortFile(
  path: string,
  camera: Camera,
  alpha?: number,
): Promise<UndistortedFile> {
  const image = await imread(path, { flags: IMREAD_ANYCOLOR | IMREAD_ANYDEPTH });
  requireCalibratedSize('undistort', camera, path, image.size);
  const { cameraMatrix, distCoeffs } = camera;
  const { newCameraMatrix } =
    alpha === undefined
      ? { newCameraMatrix: cameraMatrix }
      : getOptimalNewCameraMatrix(cameraMatrix, distCoeffs, image.size, alpha);
  const result = undistort(image, cameraMatrix, distCoeffs, { newCameraMatrix });
  const { buf } = await imencode(parse(undistortedName(path)).ext, result);
  return { bytes: buf, cameraMatrix: newCameraMatrix };
}

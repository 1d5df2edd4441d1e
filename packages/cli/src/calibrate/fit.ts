import {
  type CalibrationOptions,
  calibrateCamera,
  composeRT,
  projectPoints,
  Rodrigues,
  solvePnP,
  stereoCalibrate,
  stereoRectify,
} from '@cv/calib3d';
import { type Mat, type Point3, toPoints } from '@cv/core';
import type { Camera } from '../camera/files.js';
import type { Photo, Shot } from './shots.js';

export interface MeasuredPhoto extends Photo {
  /** In pixels, from each point to its projection. */
  readonly misses: readonly number[];
  /** Their root mean square. */
  readonly error: number;
}

export interface Fit {
  readonly rms: number;
  readonly cameras: readonly Camera[];
  /** Those of each camera. */
  readonly photos: readonly (readonly MeasuredPhoto[])[];
  /** What a rig adds to its file, by the names of OpenCV's stereo samples. */
  readonly rig?: Readonly<Record<string, Mat>>;
}

export function fitCamera(
  shots: readonly Shot[],
  pattern: Point3[],
  options: CalibrationOptions,
): Fit {
  const photos = shots.map(([photo]) => photo);
  const { rms, rvecs, tvecs, ...camera } = calibrateCamera(
    photos.map(() => pattern),
    photos.map(({ points }) => points),
    photos[0].size,
    options,
  );
  return {
    rms,
    cameras: [camera],
    photos: [photos.map((photo, i) => measured(photo, pattern, camera, rvecs[i], tvecs[i]))],
  };
}

export function fitRig(
  shots: readonly Shot[],
  pattern: Point3[],
  options: CalibrationOptions,
): Fit {
  const [lefts, rights] = [0, 1].map((k) => shots.map((shot) => shot[k].points));
  const { size } = shots[0][0];
  const patterns = shots.map(() => pattern);
  const { rms, R, T, E, F, ...both } = stereoCalibrate(
    patterns,
    lefts,
    rights,
    null,
    null,
    null,
    null,
    size,
    options,
  );
  const { cameraMatrix1: M1, distCoeffs1: D1, cameraMatrix2: M2, distCoeffs2: D2 } = both;
  const { R1, R2, P1, P2, Q } = stereoRectify(M1, D1, M2, D2, size, R, T);
  const cameras = [
    { cameraMatrix: M1, distCoeffs: D1 },
    { cameraMatrix: M2, distCoeffs: D2 },
  ];

  // The left camera alone places each board, so two photographs that are no pair show on the right.
  const photos: MeasuredPhoto[][] = [[], []];
  for (const [left, right] of shots) {
    const { rvec, tvec } = solvePnP(pattern, left.points, M1, D1);
    if (!rvec || !tvec) continue;
    const { rvec3, tvec3 } = composeRT(rvec, tvec, Rodrigues(R).dst, T);
    photos[0].push(measured(left, pattern, cameras[0], rvec, tvec));
    photos[1].push(measured(right, pattern, cameras[1], rvec3, tvec3));
  }
  return { rms, cameras, photos, rig: { M1, D1, M2, D2, R, T, E, F, R1, R2, P1, P2, Q } };
}

function measured(
  photo: Photo,
  pattern: Point3[],
  camera: Camera,
  rvec: Mat,
  tvec: Mat,
): MeasuredPhoto {
  const { imagePoints } = projectPoints(
    pattern,
    rvec,
    tvec,
    camera.cameraMatrix,
    camera.distCoeffs,
  );
  const misses = toPoints(imagePoints).map(({ x, y }, i) =>
    Math.hypot(x - photo.points[i].x, y - photo.points[i].y),
  );
  const error = Math.sqrt(misses.reduce((sum, miss) => sum + miss * miss, 0) / misses.length);
  return { ...photo, misses, error };
}

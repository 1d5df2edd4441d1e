import { initUndistortRectifyMap, stereoRectify } from '@cv/calib3d';
import { CV_16SC2, type Mat } from '@cv/core';
import { INTER_LINEAR, remap } from '@cv/imgproc';
import { type Camera, type Rig, requireCalibratedSize } from '../camera/files.js';
import { Failure } from '../output/failure.js';
import type { Pair } from './match.js';

/** Turns a rig's photographs so that their rows agree, and zooms in until no pixel is black. */
export function rectify(
  rig: Rig,
  [left, right]: Pair,
  names: readonly string[],
): { pair: Pair; Q: Mat } {
  const { size } = left;
  requireCalibratedSize('stereo', rig.left, names[0], size);
  requireCalibratedSize('stereo', rig.right, names[1], size);
  const { R1, R2, P1, P2, Q } = stereoRectify(
    rig.left.cameraMatrix,
    rig.left.distCoeffs,
    rig.right.cameraMatrix,
    rig.right.distCoeffs,
    size,
    rig.R,
    rig.T,
    { alpha: 0 },
  );
  const baseline = Number(P2.at(0, 3));
  if (baseline >= 0) {
    const place = baseline > 0 ? 'to the left of' : 'above or below';
    throw new Failure(
      `stereo: the rig's second camera is ${place} its first, and must be to the right`,
    );
  }
  const turn = (image: Mat, { cameraMatrix, distCoeffs }: Camera, R: Mat, P: Mat) => {
    const { map1, map2 } = initUndistortRectifyMap(cameraMatrix, distCoeffs, R, P, size, CV_16SC2);
    return remap(image, map1, map2, INTER_LINEAR);
  };
  return { pair: [turn(left, rig.left, R1, P1), turn(right, rig.right, R2, P2)], Q };
}

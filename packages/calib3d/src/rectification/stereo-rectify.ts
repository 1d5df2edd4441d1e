import {
  type Flag,
  type InputArray,
  Mat,
  type Point,
  type Rect,
  type Size,
  type SizeLike,
} from '@cv/core';
import { argumentError, checkBits, checkNumber, checkOptions, readSize } from '@cv/core/internal';
import { readRotation, readVector } from '../camera/arguments.js';
import { type Camera, matrixOf, readCamera } from '../camera/camera.js';
import {
  applied,
  cross,
  lengthOf,
  type Matrix3,
  product,
  scaled,
  toMat,
  transposed,
  type Vector3,
} from '../camera/matrix3.js';
import { rotationMatrix, rotationVector } from '../camera/rotation.js';
import { unproject } from '../camera/undistort-points.js';
import { fieldOf, validRegion, zoomFor } from './field.js';
import { readNewSize } from './new-size.js';

/** The flags of {@link stereoRectify}. */
export type RectifyFlags = Flag<'RectifyFlags'>;
/** Give both views one principal point, so that a point at infinity has no disparity. */
export const CALIB_ZERO_DISPARITY: RectifyFlags = 0x400;

/** The options of {@link stereoRectify}. */
export interface StereoRectifyOptions {
  /** `CALIB_ZERO_DISPARITY`, or 0 to shift each view for the most area. Default: the former. */
  flags?: RectifyFlags;
  /**
   * 0 zooms in until every pixel is valid, and 1 zooms out until none is lost. Default: -1, which
   * keeps the cameras' mean focal length.
   */
  alpha?: number;
  /** The size of the rectified images. Default: `imageSize`. */
  newImageSize?: SizeLike;
}

/** What {@link stereoRectify} returns. The matrices are CV_64F. */
export interface Rectification {
  /** The 3×3 rotation from the first camera's frame to its rectified frame. */
  R1: Mat;
  /** The same for the second camera. */
  R2: Mat;
  /** The 3×4 projection from the first rectified frame into the first rectified image. */
  P1: Mat;
  /** The 3×4 projection from that same frame into the second rectified image. */
  P2: Mat;
  /** The 4×4 matrix from (x, y, disparity, 1) to a point in that frame, for `reprojectImageTo3D`. */
  Q: Mat;
  /** The part of the first rectified image that has no black pixels. */
  validPixROI1: Rect;
  /** The same for the second. */
  validPixROI2: Rect;
}

const fn = 'stereoRectify';

/**
 * Turns the two cameras of a rig to face one way, so that each point lies on the same row of both
 * images (on the same column, if one camera is above the other). `R` (a matrix or a vector) and `T`
 * take points from the first camera's frame to the second's, as `stereoCalibrate` gives them.
 */
export function stereoRectify(
  cameraMatrix1: InputArray,
  distCoeffs1: InputArray | null,
  cameraMatrix2: InputArray,
  distCoeffs2: InputArray | null,
  imageSize: SizeLike,
  R: InputArray,
  T: InputArray,
  options: StereoRectifyOptions = {},
): Rectification {
  checkOptions(fn, options);
  const cameras = [
    readCamera(fn, cameraMatrix1, distCoeffs1, '1'),
    readCamera(fn, cameraMatrix2, distCoeffs2, '2'),
  ];
  const size = readSize(fn, 'imageSize', imageSize, 2);
  const newSize = readNewSize(fn, 'newImageSize', options.newImageSize, size);
  const flags = checkBits(fn, 'flags', options.flags ?? CALIB_ZERO_DISPARITY, {
    CALIB_ZERO_DISPARITY,
  });
  const alpha = Math.min(checkNumber(fn, 'alpha', options.alpha ?? -1), 1);
  const { turns, axis, baseline } = align(readRotation(fn, 'R', R), readVector(fn, 'T', T));

  const stretch = [newSize.width / size.width, newSize.height / size.height];
  const across = 1 - axis;
  const focal =
    (stretch[across] * (cameras[0].intrinsics[across] + cameras[1].intrinsics[across])) / 2;
  const centres = cameras.map((camera, k) => principalPoint(camera, turns[k], focal, size));
  for (const shared of flags ? [0, 1] : [across]) {
    centres[0][shared] = centres[1][shared] = (centres[0][shared] + centres[1][shared]) / 2;
  }
  const placements = centres.map(([x, y], k) => ({
    ...fieldOf(fn, cameras[k], size, product(matrixOf([focal, focal, x, y]), turns[k])),
    from: { x, y },
    to: { x: x * stretch[0], y: y * stretch[1] },
  }));
  const zoom = alpha < 0 ? 1 : zoomFor(placements, newSize, alpha);

  const [first, second] = placements.map(({ to }) => to);
  const f = focal * zoom;
  const offset = axis === 0 ? first.x - second.x : first.y - second.y;
  return {
    R1: toMat(turns[0], 3),
    R2: toMat(turns[1], 3),
    P1: projection(f, first, [0, 0]),
    P2: projection(f, second, axis === 0 ? [baseline, 0] : [0, baseline]),
    // biome-ignore format: the rows of a matrix
    Q: toMat([
      1, 0, 0, -first.x,
      0, 1, 0, -first.y,
      0, 0, 0, f,
      0, 0, -1 / baseline, offset / baseline,
    ], 4),
    validPixROI1: validRegion(placements[0], zoom, newSize),
    validPixROI2: validRegion(placements[1], zoom, newSize),
  };
}

interface Alignment {
  turns: Matrix3[];
  /** 0 if the cameras are side by side, and 1 if one is above the other. */
  axis: number;
  /** Where the first camera is along that axis, seen from the second. */
  baseline: number;
}

/** Bouguet's method: each camera turns half way to the other, and then both toward the baseline. */
function align(rotation: Matrix3, shift: Vector3): Alignment {
  if (lengthOf(shift) === 0) throw argumentError(fn, 'T', 'a baseline longer than 0', '[0, 0, 0]');
  const half = rotationMatrix(scaled(rotationVector(rotation), -0.5));
  const direction = applied(half, shift);
  const axis = Math.abs(direction[0]) > Math.abs(direction[1]) ? 0 : 1;
  const sign = direction[axis] > 0 ? 1 : -1;
  const normal = cross(direction, axis === 0 ? [sign, 0, 0] : [0, sign, 0]);
  const angle = Math.atan2(lengthOf(normal), Math.abs(direction[axis]));
  const level = rotationMatrix(scaled(normal, angle && angle / lengthOf(normal)));
  const turns = [product(level, transposed(half)), product(level, half)];
  return { turns, axis, baseline: sign * lengthOf(shift) };
}

/** The principal point that centres the four corners of the rectified image. */
function principalPoint(camera: Camera, turn: Matrix3, focal: number, size: Size): number[] {
  const [right, bottom] = [size.width - 1, size.height - 1];
  const corners = Mat.wrap(Float64Array.of(0, 0, right, 0, 0, bottom, right, bottom), [4, 1], 2);
  const { data } = unproject(fn, corners, camera, turn);
  return [right, bottom].map(
    (length, i) => length / 2 - (focal * (data[i] + data[i + 2] + data[i + 4] + data[i + 6])) / 4,
  );
}

function projection(focal: number, { x, y }: Point, shift: readonly number[]): Mat {
  return toMat([focal, 0, x, focal * shift[0], 0, focal, y, focal * shift[1], 0, 0, 1, 0], 3);
}

/** Where OpenCV's samples, ROS, Kalibr and ORB-SLAM keep the numbers of a camera. */
import { Mat, type Size } from '@cv/core';
import { describe } from '@cv/core/internal';
import type { Entries } from './entries.js';

export interface Camera {
  readonly cameraMatrix: Mat;
  readonly distCoeffs: Mat;
  /** The size of the images that it was calibrated on, if the file says. */
  readonly imageSize?: Size;
}

export type Side = 'left' | 'right';

/** Gives the keys under which one camera of a file would have these values. */
export type Naming = (...names: string[]) => string[];

/** `*` stands for the name of a value. */
const PATTERNS = {
  only: ['*', 'camera.*'],
  left: ['*1', 'left.*', '*_left', 'cam0.*', 'camera1.*'],
  right: ['*2', 'right.*', '*_right', 'cam1.*', 'camera2.*'],
};
const MATRIX = ['camera_matrix', 'intrinsic_matrix', 'intrinsics', 'mtx', 'K', 'M'];
// biome-ignore format: a list of words
const COEFFICIENTS = [
  'distortion_coefficients', 'distortion_coeffs', 'dist_coeffs', 'dist_coeff', 'distortion', 'dist', 'D',
];
const SINGLE_COEFFICIENTS = ['k1', 'k2', 'p1', 'p2', 'k3', 'k4', 'k5', 'k6'];
const MODEL = ['distortion_model', 'camera_model', 'model_type'];
const OUR_MODEL =
  /^(pinhole|plumb_bob|rational_polynomial|radtan|radial.?tangential|rectified|none|)$/i;

export const matrixOf = (values: readonly number[], rows: number) =>
  Mat.wrap(Float64Array.from(values), [rows, values.length / rows]);

/** How the file names the values of a camera, if it has that camera. */
export function namingOf(entries: Entries, which: Side | 'only'): Naming | undefined {
  return PATTERNS[which]
    .map(
      (pattern): Naming =>
        (...names) =>
          names.map((name) => pattern.replace('*', name)),
    )
    .find((named) => {
      // K1 may be a camera matrix, or the first coefficient.
      const matrix = entries.find(named(...MATRIX));
      return typeof matrix?.value === 'object' || entries.find(named('fx'));
    });
}

/** A fisheye's four coefficients look like a pinhole's, and would give a wrong picture in silence. */
export function requirePinhole(entries: Entries, named: Naming): void {
  const stated = [...MODEL, ...named(...MODEL), 'camera.type'].map((name) => entries.find([name]));
  const fisheye = entries.find(['fisheye_model']);
  const other =
    stated.find((entry) => entry && !OUR_MODEL.test(String(entry.value ?? ''))) ??
    (fisheye?.value ? fisheye : entries.find(named('xi')));
  if (!other) return;
  throw entries.failure(
    `${other.key} is ${describe(other.value)}, but only the pinhole model with radial and tangential distortion is supported`,
  );
}

export function readCamera(entries: Entries, named: Naming): Camera {
  requirePinhole(entries, named);
  return {
    cameraMatrix: matrixOf(readMatrix(entries, named), 3),
    distCoeffs: matrixOf(readCoefficients(entries, named), 1),
    imageSize: readImageSize(entries, named),
  };
}

function readMatrix(entries: Entries, named: Naming): number[] {
  const values =
    entries.numbers(named(...MATRIX), [4, 9]) ??
    named('fx', 'fy', 'cx', 'cy').map((name) => {
      const value = entries.number([name]);
      if (value === undefined) throw entries.failure(`${name} is missing`);
      return value;
    });
  const [fx, fy, cx, cy] = values;
  const matrix = values.length === 9 ? values : [fx, 0, cx, 0, fy, cy, 0, 0, 1];
  if (matrix[0] > 0 && matrix[4] > 0 && matrix[6] === 0 && matrix[7] === 0) return matrix;
  throw entries.failure(
    `the camera matrix must be [fx, 0, cx, 0, fy, cy, 0, 0, 1] with fx and fy above 0, got [${matrix.join(', ')}]`,
  );
}

function readCoefficients(entries: Entries, named: Naming): number[] {
  const listed = entries.numbers(named(...COEFFICIENTS), [0, 4, 5, 8, 12, 14]);
  if (listed) return listed.length > 0 ? listed : [0, 0, 0, 0];
  if (entries.find(named('k1')))
    return named(...SINGLE_COEFFICIENTS).map((name) => entries.number([name]) ?? 0);
  throw entries.failure(`there is a camera matrix, but no ${named(COEFFICIENTS[0])}`);
}

function readImageSize(entries: Entries, named: Naming): Size | undefined {
  const anywhere: Naming = (...names) => [...named(...names), ...names, `camera.${names[0]}`];
  const [width, height] = entries.numbers(anywhere('image_size', 'resolution'), [2]) ?? [
    entries.number(anywhere('width', 'image_width')),
    entries.number(anywhere('height', 'image_height')),
  ];
  return width && height ? { width, height } : undefined;
}

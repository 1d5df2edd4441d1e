import { CV_32F, CV_32S, type InputArray, type Mat } from '@cv/core';
import { checkOptions, inputImage, inputMat } from '@cv/core/internal';
import { imageMomentsKernel, polygonMomentsKernel } from './kernels.js';
import { overPoints, readPointSet, reported } from './point-set.js';

type Second = '20' | '11' | '02';
type Third = '30' | '21' | '12' | '03';

/**
 * A shape's moments, named by their powers of x and y. `m` is about the origin, so `m00` is the
 * area and (`m10 / m00`, `m01 / m00`) the centroid; `mu` is about the centroid; `nu` is `mu` for
 * the shape scaled to an area of 1.
 */
export type Moments = Record<
  `m${'00' | '10' | '01' | Second | Third}` | `${'mu' | 'nu'}${Second | Third}`,
  number
>;

/** The options of {@link moments}. */
export interface MomentsOptions {
  /** Counts each non-zero pixel of an image as 1. Default: false. */
  binaryImage?: boolean;
}

/**
 * The moments, up to the third order, of a polygon or of a one-channel image of any depth. As in
 * OpenCV, two columns of CV_32S or CV_32F are a polygon; so is a plain list of pairs.
 */
export function moments(array: InputArray, options: MomentsOptions = {}): Moments {
  checkOptions('moments', options);
  return momentsOf('moments', 'array', array, Boolean(options.binaryImage));
}

export function momentsOf(fn: string, name: string, value: unknown, binary: boolean): Moments {
  const mat = inputMat(fn, name, value);
  if (mat.empty()) return describeShape(new Float64Array(10), 0, 0);
  if (!isPolygon(mat, value)) {
    const image = inputImage(fn, name, mat, { channels: [1] });
    return describeShape(
      reported((results) => imageMomentsKernel.run([image, binary, results])),
      0,
      0,
    );
  }
  const points = readPointSet(fn, name, mat);
  const sums = overPoints(fn, name, points, () =>
    reported((results) => polygonMomentsKernel.run([points, results])),
  );
  if (sums[0] === 0) sums.fill(0);
  const { data } = points;
  return describeShape(sums, data[0], data[1]);
}

function isPolygon({ channels, cols, rows, depth }: Mat, value: unknown): boolean {
  if (channels === 2) return cols === 1 || rows === 1;
  return (
    channels === 1 && cols === 2 && (depth === CV_32S || depth === CV_32F || Array.isArray(value))
  );
}

/** The ten moments of the same shape when it is moved by (x, y). */
function moved(m: ArrayLike<number>, x: number, y: number): number[] {
  const m10 = m[1] + x * m[0];
  const m01 = m[2] + y * m[0];
  const m20 = m[3] + x * (m[1] + m10);
  const m02 = m[5] + y * (m[2] + m01);
  return [
    m[0],
    m10,
    m01,
    m20,
    m[4] + x * m[2] + y * m10,
    m02,
    m[6] + x * (2 * m[3] + x * m[1] + m20),
    m[7] + x * (2 * m[4] + x * m[2]) + y * m20,
    m[8] + y * (2 * m[4] + y * m[1]) + x * m02,
    m[9] + y * (2 * m[5] + y * m[2] + m02),
  ];
}

/** `sums` are the moments about the point (x, y). */
function describeShape(sums: ArrayLike<number>, x: number, y: number): Moments {
  const [m00, m10, m01, m20, m11, m02, m30, m21, m12, m03] = moved(sums, x, y);
  const inverse = m00 === 0 ? 0 : 1 / m00;
  const central = moved(sums, -sums[1] * inverse, -sums[2] * inverse);
  const [, , , mu20, mu11, mu02, mu30, mu21, mu12, mu03] = central;
  const second = inverse * inverse;
  const third = second * Math.sqrt(Math.abs(inverse));
  // biome-ignore format: one line for each kind
  return {
    m00, m10, m01, m20, m11, m02, m30, m21, m12, m03,
    mu20, mu11, mu02, mu30, mu21, mu12, mu03,
    nu20: mu20 * second, nu11: mu11 * second, nu02: mu02 * second,
    nu30: mu30 * third, nu21: mu21 * third, nu12: mu12 * third, nu03: mu03 * third,
  };
}

/** Rotations as matrices, and as vectors along the axis whose length is the angle in radians. */
import {
  crossMatrix,
  determinantOf,
  dot,
  IDENTITY,
  inverseOf,
  lengthOf,
  type Matrix3,
  plus,
  product,
  scaled,
  transposed,
  type Vector3,
} from './matrix3.js';

/** I + a K + b K², where K is the cross matrix of `v`. */
function series(v: Vector3, a: number, b: number): number[] {
  const diagonal = 1 - b * dot(v, v);
  const [x, y, z] = v;
  // biome-ignore format: the rows of a matrix
  return [
    b * x * x + diagonal, b * x * y - a * z, b * x * z + a * y,
    b * x * y + a * z, b * y * y + diagonal, b * y * z - a * x,
    b * x * z - a * y, b * y * z + a * x, b * z * z + diagonal,
  ];
}

const sinc = (angle: number): number => (angle === 0 ? 1 : Math.sin(angle) / angle);

/** Rodrigues' formula. */
export function rotationMatrix(vector: Vector3): number[] {
  const angle = lengthOf(vector);
  return series(vector, sinc(angle), sinc(angle / 2) ** 2 / 2);
}

/** The matrix J for which a small change δ of `vector` adds a turn of J δ after the rotation. */
export function turnByVector(vector: Vector3): number[] {
  const angle = lengthOf(vector);
  const cubic = angle < 1e-4 ? 1 / 6 : (1 - sinc(angle)) / angle ** 2;
  return series(vector, sinc(angle / 2) ** 2 / 2, cubic);
}

/** The axis of a rotation times the sine of its angle. */
const sineAxis = (m: Matrix3): number[] => scaled([m[7] - m[5], m[2] - m[6], m[3] - m[1]], 0.5);
const cosineOf = (m: Matrix3): number => (m[0] + m[4] + m[8] - 1) / 2;

/** The vector of a rotation matrix, with an angle from 0 to π. */
export function rotationVector(m: Matrix3): number[] {
  const [skew, cosine] = [sineAxis(m), cosineOf(m)];
  const angle = Math.atan2(lengthOf(skew), cosine);
  if (cosine > -0.5) return scaled(skew, 1 / sinc(angle));
  // The sine vanishes toward a half turn, where the symmetric part holds the axis.
  const i = [0, 1, 2].reduce((best, k) => (m[4 * k] > m[4 * best] ? k : best));
  const axis = [0, 1, 2].map((k) => m[3 * i + k] + m[3 * k + i] - (k === i ? 2 * cosine : 0));
  return scaled(axis, (dot(axis, skew) < 0 ? -angle : angle) / lengthOf(axis));
}

/** Three rows of nine: how the matrix changes with each value of the vector. */
export function matrixByVector(vector: Vector3): number[] {
  const [matrix, turns] = [rotationMatrix(vector), transposed(turnByVector(vector))];
  return [0, 3, 6].flatMap((at) => product(crossMatrix(turns.slice(at, at + 3)), matrix));
}

/**
 * Nine rows of three: how θ / sin θ × `sineAxis` changes with each value of the matrix, where θ
 * follows from the trace. At a half turn there is no derivative, and it is zero.
 */
export function vectorByMatrix(m: Matrix3): number[] {
  const [skew, cosine] = [sineAxis(m), cosineOf(m)];
  const sine = lengthOf(skew);
  if (sine < 1e-5 && cosine < 0) return new Array<number>(27).fill(0);
  const gain = 1 / sinc(Math.atan2(sine, cosine));
  const gainByCosine = sine < 1e-4 ? -1 / 3 : (gain * cosine - 1) / sine ** 2;
  return IDENTITY.flatMap((onDiagonal, i) => {
    const change = sineAxis(IDENTITY.map((_, k) => Number(k === i)));
    return plus(scaled(change, gain), skew, (onDiagonal * gainByCosine) / 2);
  });
}

/** The rotation nearest to `m`, by Higham's iteration; null unless its determinant is above 0. */
export function nearestRotation(m: Matrix3): number[] | null {
  let current = scaled(m, 1 / Math.max(...m.map(Math.abs)));
  if (!(determinantOf(current) > 1e-12)) return null;
  for (let change = 1, i = 0; change > 1e-9 && i < 50; i++) {
    const gain = 1 / Math.cbrt(determinantOf(current));
    const next = plus(scaled(current, gain / 2), transposed(inverseOf(current)), 0.5 / gain);
    change = Math.max(...plus(next, current, -1).map(Math.abs));
    current = next;
  }
  return current;
}

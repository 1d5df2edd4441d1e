/**
 * The poses that put three points on three rays. The law of cosines gives three quadrics in the
 * distances along the rays, and so two conics; a combination of those is a pair of lines, which meet
 * them in the solutions (Persson and Nordberg, "Lambda twist", 2018).
 *
 * RANSAC spends most of its time here, so it allocates little.
 */
import { cofactorsOf, cross, dot, type Matrix3, type Vector3 } from '../camera/matrix3.js';
import { singularCombinations } from '../robust/pencil.js';
import type { Pose, Scene } from './scene.js';

/** Below this, the squared sine of one of its angles, a triangle is a line. */
const MIN_SINE_SQUARED = 1e-10;

/** Side k of the triangle is opposite to corner k. */
interface Triangle {
  /** The squared lengths of the sides. */
  readonly sides: Vector3;
  /** The cosines of the angles at which the camera sees them. */
  readonly cosines: Vector3;
}

/** Appends the poses, at most four, in which these three points are in front of the camera. */
export function threePointPoses(scene: Scene, sample: readonly number[], poses: Pose[]): void {
  const p0 = scene.point(sample[0]);
  const p1 = scene.point(sample[1]);
  const p2 = scene.point(sample[2]);
  const toFirst = [p1[0] - p0[0], p1[1] - p0[1], p1[2] - p0[2]];
  const toSecond = [p2[0] - p0[0], p2[1] - p0[1], p2[2] - p0[2]];
  const b = dot(toSecond, toSecond);
  const c = dot(toFirst, toFirst);
  const a = b + c - 2 * dot(toFirst, toSecond);
  const normal = cross(toFirst, toSecond);
  if (!(dot(normal, normal) > MIN_SINE_SQUARED * b * c)) return;

  const r0 = direction(scene.ray(sample[0]));
  const r1 = direction(scene.ray(sample[1]));
  const r2 = direction(scene.ray(sample[2]));
  const solutions = distancesOf({
    sides: [a, b, c],
    cosines: [dot(r1, r2), dot(r0, r2), dot(r0, r1)],
  });
  if (solutions.length === 0) return;

  const inObject = axesOf(toFirst, toSecond);
  for (const d of solutions) {
    const x = d[0] * r0[0];
    const y = d[0] * r0[1];
    const z = d[0] * r0[2];
    const inCamera = axesOf(
      [d[1] * r1[0] - x, d[1] * r1[1] - y, d[1] * r1[2] - z],
      [d[2] * r2[0] - x, d[2] * r2[1] - y, d[2] * r2[2] - z],
    );
    const pose = [0, 0, 0, 0, 0, 0, 0, 0, 0, x, y, z];
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        pose[3 * i + j] =
          inCamera[i] * inObject[j] +
          inCamera[3 + i] * inObject[3 + j] +
          inCamera[6 + i] * inObject[6 + j];
        pose[9 + i] -= pose[3 * i + j] * p0[j];
      }
    }
    if (Number.isFinite(pose[9])) poses.push(pose);
  }
}

function direction(v: Vector3): Vector3 {
  const factor = 1 / Math.sqrt(dot(v, v));
  return [v[0] * factor, v[1] * factor, v[2] * factor];
}

/** Three rows at right angles, the first along `a`, and the second toward `b`. */
function axesOf(a: Vector3, b: Vector3): Matrix3 {
  const x = direction(a);
  const z = direction(cross(a, b));
  const y = cross(z, x);
  return [x[0], x[1], x[2], y[0], y[1], y[2], z[0], z[1], z[2]];
}

/** uᵀ m v */
function form(m: Matrix3, u: Vector3, v: Vector3): number {
  let sum = 0;
  for (let i = 0; i < 3; i++)
    sum += u[i] * (m[3 * i] * v[0] + m[3 * i + 1] * v[1] + m[3 * i + 2] * v[2]);
  return sum;
}

/** Each set of three positive distances along the rays that makes the triangle. */
function distancesOf(triangle: Triangle): Vector3[] {
  const { sides, cosines } = triangle;
  // The conics say that the sides are in the right ratios to the first.
  const b = sides[1] / sides[0];
  const c = sides[2] / sides[0];
  const first = [1, 0, -cosines[1], 0, -b, b * cosines[0], -cosines[1], b * cosines[0], 1 - b];
  const second = [1, -cosines[2], 0, -cosines[2], 1 - c, c * cosines[0], 0, c * cosines[0], -c];
  const lines = singularCombinations(first, second, 1)[0];

  // The adjugate of a pair of lines is −p pᵀ, where p is their common point.
  const adjugate = cofactorsOf(lines);
  let k = adjugate[4] < adjugate[0] ? 1 : 0;
  if (adjugate[8] < adjugate[4 * k]) k = 2;
  if (!(adjugate[4 * k] < 0)) return [];
  const common = direction([adjugate[3 * k], adjugate[3 * k + 1], adjugate[3 * k + 2]]);

  // Each line has one more point whose coordinate k is zero.
  const u = [0, 0, 0];
  const v = [0, 0, 0];
  u[(k + 1) % 3] = v[(k + 2) % 3] = 1;
  const solutions: Vector3[] = [];
  // On the lines the two conics are proportional, and one of them may vanish.
  const conic =
    Math.abs(form(first, common, common)) > Math.abs(form(second, common, common)) ? first : second;
  for (const other of intersections(lines, u, v)) {
    for (const ratios of intersections(conic, common, other)) {
      if (ratios[0] * ratios[1] > 0 && ratios[0] * ratios[2] > 0)
        solutions.push(fitted(triangle, ratios));
    }
  }
  return solutions;
}

/** The points of a conic on the line through `u` and `v`: two or none. */
function intersections(conic: Matrix3, u: Vector3, v: Vector3): Vector3[] {
  const uu = form(conic, u, u);
  const uv = form(conic, u, v);
  const vv = form(conic, v, v);
  const discriminant = uv * uv - uu * vv;
  // Rounding must not lose a double root.
  if (discriminant < -1e-10 * (uu * uu + vv * vv)) return [];
  const q = -uv - (uv < 0 ? -1 : 1) * Math.sqrt(Math.max(discriminant, 0));
  return [
    [q * u[0] + uu * v[0], q * u[1] + uu * v[1], q * u[2] + uu * v[2]],
    [vv * u[0] + q * v[0], vv * u[1] + q * v[1], vv * u[2] + q * v[2]],
  ];
}

/** Scales distances to the size of the triangle, and sharpens them by Newton's method. */
function fitted({ sides, cosines }: Triangle, ratios: Vector3): Vector3 {
  const side = (k: number, p: number, q: number) => p * p + q * q - 2 * cosines[k] * p * q;
  const perimeter =
    side(0, ratios[1], ratios[2]) + side(1, ratios[0], ratios[2]) + side(2, ratios[0], ratios[1]);
  const total = sides[0] + sides[1] + sides[2];
  const scale = Math.sign(ratios[0]) * Math.sqrt(total / perimeter);
  let x = scale * ratios[0];
  let y = scale * ratios[1];
  let z = scale * ratios[2];
  let best = [x, y, z];
  for (let i = 0, least = Infinity; i < 4; i++) {
    const e0 = side(0, y, z) - sides[0];
    const e1 = side(1, x, z) - sides[1];
    const e2 = side(2, x, y) - sides[2];
    const error = Math.abs(e0) + Math.abs(e1) + Math.abs(e2);
    if (!(error < least)) break;
    if (i > 0) best = [x, y, z];
    if (error < 1e-12 * total) break;
    least = error;
    // biome-ignore format: half of the Jacobian
    const half = [
      0, y - cosines[0] * z, z - cosines[0] * y,
      x - cosines[1] * z, 0, z - cosines[1] * x,
      x - cosines[2] * y, y - cosines[2] * x, 0,
    ];
    const m = cofactorsOf(half);
    const gain = 0.5 / (half[1] * m[1] + half[2] * m[2]);
    x -= gain * (m[0] * e0 + m[3] * e1 + m[6] * e2);
    y -= gain * (m[1] * e0 + m[4] * e1 + m[7] * e2);
    z -= gain * (m[2] * e0 + m[5] * e1 + m[8] * e2);
  }
  return best;
}

/** Lepetit, Moreno-Noguer and Fua, "EPnP: an accurate O(n) solution to the PnP problem", 2009. */
import { eigen, SVDecomp } from '@cv/core';
import { valuesOf } from '@cv/core/internal';
import {
  determinantOf,
  dot,
  type Matrix3,
  plus,
  product,
  reflection,
  scaled,
  toMat,
  transposed,
  type Vector3,
} from '../camera/matrix3.js';
import { SQUARES } from '../robust/estimator.js';
import type { NormalEquations } from '../robust/normal-equations.js';
import { optimise } from '../robust/optimise.js';
import { factorise, substitute } from '../solver/cholesky.js';
import { controlMomentsKernel } from './kernels.js';
import { type Pose, poseThrough, type Scene } from './scene.js';
import type { Shape } from './shape.js';

/** The pairs of control points, whose distances are known. */
// biome-ignore format: a table
const EDGES = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];
/** The products of betas that each linearisation solves for: βᵢβⱼ as [i, j]. */
// biome-ignore format: a table
const LINEARISATIONS = [
  [[0, 0], [0, 1], [0, 2], [0, 3]],
  [[0, 0], [0, 1], [1, 1]],
  [[0, 0], [0, 1], [1, 1], [0, 2], [1, 2]],
];
const STOPPING = { maxIterations: 6, tolerance: 1e-4 };

/** A squared distance between control points, which is βᵀ `gram` β in the camera's frame. */
interface Distance {
  readonly gram: readonly number[];
  readonly wanted: number;
}

/** Candidate poses of points that are not flat. Where a mirror image fits, one is behind the camera. */
export function epnpPoses(scene: Scene, shape: Shape): Pose[] {
  // The control points are the centroid, and one standard deviation from it along each axis.
  const { centroid, axes, spreads } = shape;
  const weights = spreads.flatMap((spread, k) => {
    const row = scaled(axes.slice(3 * k, 3 * k + 3), 1 / spread);
    return [...row, -dot(row, centroid)];
  });
  const basis = nullSpace(controlMomentsKernel.run([scene.data, weights]));
  const distances = EDGES.map(([i, j]): Distance => {
    const edges = basis.map((controls) => plus(controlOf(controls, i), controlOf(controls, j), -1));
    const gram: number[] = [];
    for (const a of edges) for (const b of edges) gram.push(dot(a, b));
    return { gram, wanted: spreads[j - 1] ** 2 + (i > 0 ? spreads[i - 1] ** 2 : 0) };
  });

  const problem = {
    normalEquations: (betas: readonly number[]) => distanceEquations(distances, betas),
    subtract: (betas: readonly number[], step: readonly number[]) => plus(betas, step, -1),
  };
  return LINEARISATIONS.flatMap((products) => {
    const start = linearisedBetas(distances, products);
    if (!start) return [];
    const betas = optimise(problem, start, SQUARES, STOPPING).model;
    const controls = basis.reduce(
      (sum, vector, k) => plus(sum, vector, betas[k]),
      scaled(basis[0], 0),
    );
    return posesOf(shape, scaled(controls, controlOf(controls, 0)[2] < 0 ? -1 : 1));
  });
}

/** The unknowns are the four x of the control points, then their y, then their z. */
const controlOf = (controls: readonly number[], k: number): Vector3 => [
  controls[k],
  controls[4 + k],
  controls[8 + k],
];

/** The four least eigenvectors of MᵀM, where a point's rows of M are (a, 0, −x a) and (0, a, −y a). */
function nullSpace(moments: Float64Array): number[][] {
  const matrix = new Array<number>(144).fill(0);
  for (let k = 0; k < 16; k++) {
    const at = 12 * (k >> 2) + (k & 3);
    const block = (row: number, column: number) => at + 48 * row + 4 * column;
    matrix[block(0, 0)] = matrix[block(1, 1)] = moments[block(0, 0)];
    matrix[block(0, 2)] = matrix[block(2, 0)] = -moments[block(0, 1)];
    matrix[block(1, 2)] = matrix[block(2, 1)] = -moments[block(0, 2)];
    matrix[block(2, 2)] = moments[block(1, 1)] + moments[block(2, 2)];
  }
  const vectors = valuesOf(eigen(toMat(matrix, 12)).eigenvectors.rowRange(8, 12));
  return [3, 2, 1, 0].map((row) => vectors.slice(12 * row, 12 * row + 12));
}

/** The normal equations of `rows` x = `values`. */
function equationsOfRows(rows: number[][], values: number[]): NormalEquations {
  const n = rows[0].length;
  const [hessian, gradient] = [new Array<number>(n * n).fill(0), new Array<number>(n).fill(0)];
  let cost = 0;
  rows.forEach((row, k) => {
    cost += values[k] ** 2;
    for (let i = 0; i < n; i++) {
      gradient[i] += row[i] * values[k];
      for (let j = 0; j < n; j++) hessian[i * n + j] += row[i] * row[j];
    }
  });
  return { cost, hessian, gradient };
}

/** Solves for some products of betas as if they were independent, and reads the betas off βᵢβ₀. */
function linearisedBetas(distances: Distance[], products: number[][]): number[] | null {
  const { hessian, gradient } = equationsOfRows(
    distances.map(({ gram }) => products.map(([i, j]) => (i === j ? 1 : 2) * gram[4 * i + j])),
    distances.map(({ wanted }) => wanted),
  );
  const lower = factorise(hessian, products.length);
  if (!lower) return null;
  const solution = substitute(lower, gradient);
  const first = Math.sign(solution[0]) * Math.sqrt(Math.abs(solution[0]));
  const betas = [0, 0, 0, 0];
  products.forEach(([i, j], k) => {
    if (i === 0) betas[j] = solution[k] / first;
  });
  return first === 0 ? null : betas;
}

function distanceEquations(distances: Distance[], betas: readonly number[]): NormalEquations {
  const times = (values: readonly number[], at: number) =>
    values[at] * betas[0] +
    values[at + 1] * betas[1] +
    values[at + 2] * betas[2] +
    values[at + 3] * betas[3];
  const slopes = distances.map(({ gram }) => betas.map((_, i) => 2 * times(gram, 4 * i)));
  return equationsOfRows(
    slopes,
    distances.map(({ wanted }, k) => times(slopes[k], 0) / 2 - wanted),
  );
}

/** The motion that best takes the points to where these control points put them (Umeyama, 1991). */
function posesOf({ centroid, axes, spreads }: Shape, controls: readonly number[]): Pose[] {
  const origin = controlOf(controls, 0);
  const edges = spreads.flatMap((spread, k) =>
    scaled(plus(controlOf(controls, k + 1), origin, -1), spread),
  );
  const factors = SVDecomp(toMat(product(transposed(edges), axes), 3));
  const [w, u, vt] = [factors.w, factors.u, factors.vt].map(valuesOf);
  const nearest: Matrix3 = product(u, vt);
  const variance = dot(spreads, spreads);
  const place = scaled(origin, variance / (w[0] + w[1] + w[2]));
  if (determinantOf(nearest) > 0) return [poseThrough(nearest, centroid, place)];
  const unmirrored = product(
    u,
    vt.map((value, i) => (i < 6 ? value : -value)),
  );
  // The mirror may lie across the points' thinnest axis, or across the line of sight if they are far.
  return [
    poseThrough(unmirrored, centroid, place),
    poseThrough(product(reflection(place), nearest), centroid, place),
    poseThrough(scaled(nearest, -1), centroid, scaled(place, -1)),
  ];
}

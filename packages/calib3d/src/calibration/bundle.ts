/** The least-squares problem of one camera, or of a rig of two, that sees a pattern in many poses. */
import { CV_32S, CV_64F, type Mat } from '@cv/core';
import type { Scope } from '@cv/core/internal';
import type { Camera } from '../camera/camera.js';
import { applied, crossMatrix, IDENTITY, type Matrix3, scaled } from '../camera/matrix3.js';
import { type BlockEquations, blockLinearisation } from '../solver/blocks.js';
import type { LeastSquaresProblem, Linearisation } from '../solver/least-squares.js';
import { viewEquationsKernel } from './kernels.js';
import { composed, POSE_UNKNOWNS, type Pose, stepped } from './poses.js';
import type { Dependence, Unknowns } from './unknowns.js';
import { pointCount, type View } from './views.js';

export interface Setup {
  readonly cameras: readonly Camera[];
  /** From the first camera's frame to the second's, if there is one. */
  readonly rig?: Pose;
  /** From the pattern's frame to the first camera's, in each view. */
  readonly poses: readonly Pose[];
}

/** What the kernel reads and writes for one camera. */
interface Sightings {
  readonly points: Mat;
  readonly sums: Mat;
  /** How many of the intrinsics reach to the last that is not fixed. */
  readonly count: number;
  /** Of the kernel's columns after the pose, on those of a block. */
  readonly dependences: readonly Dependence[];
}

/** Each view is a block. They share the unknown intrinsics, and after those the rig's pose. */
export class Bundle implements LeastSquaresProblem<Setup> {
  readonly #shared: number;
  readonly #starts: Mat;
  readonly #poses: Mat;
  readonly #sightings: Sightings[];

  /** `views` has those of each camera. */
  constructor(
    scope: Scope,
    views: readonly (readonly View[])[],
    private readonly unknowns: Unknowns,
  ) {
    const { length } = views[0];
    this.#shared = unknowns.count + (views.length - 1) * POSE_UNKNOWNS;
    this.#poses = scope.temporary([length, 12], CV_64F);
    this.#starts = scope.temporary([1, length + 1], CV_32S);
    const starts = this.#starts.data;
    starts[0] = 0;
    for (let i = 0; i < length; i++) starts[i + 1] = starts[i] + views[0][i].objectPoints.rows;
    this.#sightings = unknowns.cameras.map((free, k) => {
      const count = Math.max(0, ...free.map(({ value }) => value + 1));
      const errors = { value: count, unknown: this.#shared, factor: 1 };
      return {
        points: pointRows(scope, views[k]),
        sums: scope.temporary([length, (POSE_UNKNOWNS + count + 1) ** 2], CV_64F),
        count,
        dependences: [...free, errors].map(({ value, unknown, factor }) => ({
          value: POSE_UNKNOWNS + value,
          unknown: POSE_UNKNOWNS + unknown,
          factor,
        })),
      };
    });
  }

  linearise(setup: Setup): Linearisation {
    return blockLinearisation(this.equations(setup));
  }

  subtract({ cameras, rig, poses }: Setup, step: readonly number[]): Setup {
    return {
      cameras: cameras.map((camera, k) => {
        const intrinsics = [...camera.intrinsics];
        for (const { value, unknown, factor } of this.unknowns.cameras[k])
          intrinsics[value] -= factor * step[unknown];
        return { intrinsics, coefficients: camera.coefficients };
      }),
      rig: rig && stepped(rig, step, this.unknowns.count),
      poses: poses.map((pose, i) => stepped(pose, step, this.#shared + POSE_UNKNOWNS * i)),
    };
  }

  equations({ cameras, rig, poses }: Setup): BlockEquations {
    const size = POSE_UNKNOWNS + this.#shared + 1;
    const sums = new Float64Array(poses.length * size * size);
    const add = (
      k: number,
      seen: readonly Pose[],
      dependencesOf: (view: number) => Dependence[],
    ) => {
      const own = this.#measure(this.#sightings[k], cameras[k], seen);
      const columns = POSE_UNKNOWNS + this.#sightings[k].count + 1;
      for (let i = 0; i < poses.length; i++) {
        addChained(
          own,
          i * columns * columns,
          columns,
          dependencesOf(i),
          sums,
          i * size * size,
          size,
        );
      }
    };
    const direct = [
      ...block(0, 0, IDENTITY),
      ...block(3, 3, IDENTITY),
      ...this.#sightings[0].dependences,
    ];
    add(0, poses, () => direct);
    if (rig) {
      const at = POSE_UNKNOWNS + this.unknowns.count;
      const constant = [
        ...block(0, 0, rig.rotation),
        ...block(3, 3, rig.rotation),
        ...block(0, at, IDENTITY),
        ...block(3, at + 3, IDENTITY),
        ...this.#sightings[1].dependences,
      ];
      // Turning the second camera also swings the pattern's origin around it.
      const swing = (i: number) => crossMatrix(scaled(applied(rig.rotation, poses[i].shift), -1));
      add(
        1,
        poses.map((pose) => composed(pose, rig)),
        (i) => constant.concat(block(3, at, swing(i))),
      );
    }
    return { own: POSE_UNKNOWNS, shared: this.#shared, sums };
  }

  #measure(
    { points, sums, count }: Sightings,
    camera: Camera,
    poses: readonly Pose[],
  ): Float64Array {
    const values = this.#poses.data;
    poses.forEach(({ rotation, shift }, i) => {
      values.set(rotation, 12 * i);
      values.set(shift, 12 * i + 9);
    });
    viewEquationsKernel.run([points, this.#starts, this.#poses, sums, camera.intrinsics, count]);
    return sums.data as Float64Array;
  }
}

/** Three values that are `matrix` times three unknowns. */
function block(firstValue: number, firstUnknown: number, matrix: Matrix3): Dependence[] {
  const dependences: Dependence[] = [];
  matrix.forEach((factor, i) => {
    if (factor === 0) return;
    dependences.push({
      value: firstValue + Math.floor(i / 3),
      unknown: firstUnknown + (i % 3),
      factor,
    });
  });
  return dependences;
}

/** The chain rule: adds Dᵀ × a square of `from` × D to the lower triangle of a square of `to`. */
function addChained(
  from: Float64Array,
  fromStart: number,
  fromSize: number,
  dependences: readonly Dependence[],
  to: Float64Array,
  toStart: number,
  toSize: number,
): void {
  for (const a of dependences) {
    const source = fromStart + a.value * fromSize;
    const target = toStart + a.unknown * toSize;
    for (const b of dependences) {
      if (b.unknown <= a.unknown)
        to[target + b.unknown] += a.factor * b.factor * from[source + b.value];
    }
  }
}

/** Rows of x, y, z, u and v. */
function pointRows(scope: Scope, views: readonly View[]): Mat {
  const total = pointCount(views);
  const rows = scope.temporary([5, total], CV_64F);
  const values = rows.data;
  let at = 0;
  for (const view of views) {
    const [space, image] = [view.objectPoints.data, view.imagePoints.data];
    for (let i = 0; i < view.objectPoints.rows; i++, at++) {
      for (let c = 0; c < 3; c++) values[c * total + at] = space[3 * i + c];
      for (let c = 0; c < 2; c++) values[(3 + c) * total + at] = image[2 * i + c];
    }
  }
  return rows;
}

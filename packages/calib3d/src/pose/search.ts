/** The pose of a scene whose points are all right, by each of the methods. */
import type { Scope } from '@cv/core/internal';
import { cross, dot, plus, type Vector3 } from '../camera/matrix3.js';
import { SQUARES } from '../robust/estimator.js';
import { EXACTLY, optimise, ROUGHLY } from '../robust/optimise.js';
import { epnpPoses } from './epnp.js';
import { NEARLY_FLAT, PoseEstimator } from './estimator.js';
import { ippePoses } from './ippe.js';
import type { Pose, Scene } from './scene.js';
import { isFlat, type Shape } from './shape.js';

/** A pose, and the sum of its squared errors in pixels. */
interface Fit {
  readonly model: Pose;
  readonly cost: number;
}

/** The thickness, over the width, below which EPnP's fourth control point means nothing. */
const FLAT = 1e-3;
/** With fewer points, the linear methods can be far off. */
const ENOUGH_POINTS = 8;
/** One fit rules another out if it costs this many times less. */
const DECISIVE = 100;
/** A mean squared error, in pixels, that noise explains, so that nothing better need be sought. */
const PLAUSIBLE = 4;

const byCost = (a: Fit, b: Fit): number => a.cost - b.cost;

export class PoseSearch {
  readonly #estimator: PoseEstimator;

  constructor(
    private readonly scope: Scope,
    private readonly scene: Scene,
    private readonly shape: Shape,
  ) {
    this.#estimator = new PoseEstimator(scene);
  }

  p3p(): Pose | null {
    return this.#choose(this.#measured(this.#posesThrough([0, 1, 2])));
  }

  ippe(): Pose | null {
    const poses = ippePoses(this.scope, this.scene, this.shape);
    return this.#choose(this.#measured(poses.length > 0 ? poses : this.#cornerPoses()));
  }

  epnp(): Pose | null {
    return this.#choose(this.#measured(this.#closedForms(FLAT)));
  }

  /** The least error near `guess`, unless that is poor and a search finds far less. */
  iterative(guess: Pose | null): Pose | null {
    const near = guess && optimise(this.#estimator, guess, SQUARES, EXACTLY);
    const isUsable = near && this.scene.isInFront(near.model);
    if (isUsable && this.#isPlausible(near)) return near.model;
    // Three points have up to four poses, among which only a guess can choose.
    if (this.scene.count < 4) return null;

    const fits = this.#descents(this.#closedForms(NEARLY_FLAT));
    if (!fits.some((fit) => this.#isPlausible(fit) && this.scene.isInFront(fit.model))) {
      fits.push(...this.#descents(this.#cornerPoses()));
    }
    const best = this.#choose(fits.sort(byCost));
    const found = best && optimise(this.#estimator, best, SQUARES, EXACTLY);
    return found && this.scene.isInFront(found.model) ? found.model : null;
  }

  /** `flat` is the thickness up to which the points are also tried as a plane. */
  #closedForms(flat: number): Pose[] {
    const { scope, scene, shape } = this;
    const poses = [
      ...(isFlat(shape, flat) ? ippePoses(scope, scene, shape) : []),
      ...(isFlat(shape, FLAT) ? [] : epnpPoses(scene, shape)),
    ];
    return poses.length === 0 || scene.count < ENOUGH_POINTS
      ? poses.concat(this.#cornerPoses())
      : poses;
  }

  /** The local minima below those of `starts` that may lead to the least. */
  #descents(starts: Pose[]): Fit[] {
    const fits: Fit[] = [];
    let least = Infinity;
    for (const { model, cost } of this.#measured(starts)) {
      if (cost > DECISIVE * least && this.scene.count >= ENOUGH_POINTS) break;
      if (fits.some((fit) => isSameTurn(fit.model, model))) continue;
      fits.push(optimise(this.#estimator, model, SQUARES, ROUGHLY));
      least = Math.min(least, fits[fits.length - 1].cost);
    }
    return fits;
  }

  /** From the least cost up. */
  #measured(poses: Pose[]): Fit[] {
    return poses
      .map((model) => ({ model, cost: this.#estimator.normalEquations(model, SQUARES).cost }))
      .filter(({ cost }) => Number.isFinite(cost))
      .sort(byCost);
  }

  /** The best of sorted fits that has every point in front, unless one that has not rules it out. */
  #choose(fits: Fit[]): Pose | null {
    const best = fits.find(({ model }) => this.scene.isInFront(model));
    if (!best) return null;
    return this.#isPlausible(best) || best.cost <= DECISIVE * fits[0].cost ? best.model : null;
  }

  #isPlausible({ cost }: Fit): boolean {
    return cost <= PLAUSIBLE * this.scene.count;
  }

  #posesThrough(sample: number[]): Pose[] {
    const poses: Pose[] = [];
    this.#estimator.fitSample(sample, poses);
    return poses;
  }

  /** The exact poses of three points that are far apart. */
  #cornerPoses(): Pose[] {
    const { scene } = this;
    const farthest = (measure: (point: Vector3) => Vector3): number => {
      let [best, most] = [0, -1];
      for (let i = 0; i < scene.count; i++) {
        const offset = measure(scene.point(i));
        if (dot(offset, offset) > most) [best, most] = [i, dot(offset, offset)];
      }
      return best;
    };
    const first = farthest((point) => plus(point, this.shape.centroid, -1));
    const fromFirst = (point: Vector3) => plus(point, scene.point(first), -1);
    const second = farthest(fromFirst);
    const side = fromFirst(scene.point(second));
    return this.#posesThrough([first, second, farthest((point) => cross(side, fromFirst(point)))]);
  }
}

/** Whether two rotations are within about a degree. */
function isSameTurn(a: Pose, b: Pose): boolean {
  let trace = 0;
  for (let i = 0; i < 9; i++) trace += a[i] * b[i];
  return trace > 3 - 3e-4;
}

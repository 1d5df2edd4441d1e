/** What a keypoint's patch would look like from other viewpoints, to learn it by. */
import { CV_8UC1, CV_32FC2, type Mat, type Point, type RNG } from '@cv/core';
import { argumentError, type Scope } from '@cv/core/internal';
import { getRectSubPix, INTER_LINEAR, remap } from '@cv/imgproc';
import { checkOrder, type Schema, type Settings } from '../parameters/configurable.js';
import { integer, real } from '../parameters/fields.js';

/**
 * The range of the views that are learned, as in OpenCV's `PatchGenerator`. Each stretches the patch
 * by two factors λ along axes at an angle φ, and turns it by θ. Angles are in radians.
 */
export interface ViewOptions {
  /** From 0.1 to 10. Default: 0.6. */
  lambdaMin?: number;
  /** Default: 1.5. */
  lambdaMax?: number;
  /** Default: −π. */
  thetaMin?: number;
  /** Default: π. */
  thetaMax?: number;
  /** Default: −π. */
  phiMin?: number;
  /** Default: π. */
  phiMax?: number;
  /** Default: 0. */
  seed?: number;
  /** The most memory that what is learned may take; more is refused. Default: 1 GiB. */
  maxBytes?: number;
}

export const VIEW_FIELDS: Schema<ViewOptions>['fields'] = {
  lambdaMin: real(0.6, 0.1, 10),
  lambdaMax: real(1.5, 0.1, 10),
  thetaMin: real(-Math.PI, -Infinity),
  thetaMax: real(Math.PI, -Infinity),
  phiMin: real(-Math.PI, -Infinity),
  phiMax: real(Math.PI, -Infinity),
  seed: integer(0, -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
  maxBytes: real(2 ** 30),
};

export function checkViews(fn: string, settings: Settings<ViewOptions>): void {
  checkOrder(fn, settings, 'lambdaMin', 'lambdaMax');
  checkOrder(fn, settings, 'thetaMin', 'thetaMax');
  checkOrder(fn, settings, 'phiMin', 'phiMax');
}

export function checkBytes(fn: string, bytes: number, { maxBytes }: Settings<ViewOptions>): void {
  if (bytes <= maxBytes) return;
  const accepted = `at most maxBytes (${maxBytes})`;
  throw argumentError(fn, 'the size of the model', accepted, `${bytes}`, 'LIMIT_EXCEEDED');
}

/** A place in a grey image. */
export interface Site {
  readonly image: Mat;
  readonly centre: Point;
}

/** A 2×2 matrix, row by row, from an offset in a view to one in the image. */
export type Pose = readonly [number, number, number, number];

export function randomPose(rng: RNG, range: Settings<ViewOptions>): Pose {
  const theta = rng.uniform(range.thetaMin, range.thetaMax);
  const phi = rng.uniform(range.phiMin, range.phiMax);
  const [u, v] = [0, 1].map(() => 1 / rng.uniform(range.lambdaMin, range.lambdaMax));
  // R(−φ) diag(u, v) R(φ − θ)
  const [c, s, cc, ss] = [
    Math.cos(phi),
    Math.sin(phi),
    Math.cos(phi - theta),
    Math.sin(phi - theta),
  ];
  return [
    u * c * cc + v * s * ss,
    v * s * cc - u * c * ss,
    v * c * ss - u * s * cc,
    u * s * ss + v * c * cc,
  ];
}

/** Renders any site in each of some poses. One map serves all sites, since it is read from a crop. */
export class Views {
  readonly #map: Mat;
  readonly #crop: Mat;
  readonly #patches: Mat;

  /** A view is `side` samples square, `spacing` pixels apart. It is good for the length of `scope`. */
  constructor(scope: Scope, poses: readonly Pose[], side: number, spacing = 1) {
    const half = (side - 1) / 2;
    const stretch = poses.reduce(
      (most, [a, b, c, d]) => Math.max(most, Math.abs(a) + Math.abs(b), Math.abs(c) + Math.abs(d)),
      0,
    );
    const reach = Math.ceil(half * spacing * stretch) + 1;
    this.#crop = scope.temporary([2 * reach + 1, 2 * reach + 1], CV_8UC1);
    this.#patches = scope.temporary([poses.length * side, side], CV_8UC1);
    this.#map = scope.temporary(this.#patches.shape, CV_32FC2);
    const map = this.#map.data;
    let i = 0;
    for (const [a, b, c, d] of poses) {
      for (let v = -half; v <= half; v++) {
        for (let u = -half; u <= half; u++) {
          map[i++] = reach + spacing * (a * u + b * v);
          map[i++] = reach + spacing * (c * u + d * v);
        }
      }
    }
  }

  /** The views one below the other, until the next call. The image's edges are repeated. */
  of({ image, centre }: Site): Mat {
    getRectSubPix(image, this.#crop.size, centre, { dst: this.#crop });
    return remap(this.#crop, this.#map, null, INTER_LINEAR, { dst: this.#patches });
  }
}

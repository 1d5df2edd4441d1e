import { CvError } from '@cv/core';
import { argumentError, withScope } from '@cv/core/internal';
import { Intrinsic } from '../camera/camera.js';
import { cross, lengthOf } from '../camera/matrix3.js';
import { sharedVariances } from '../solver/blocks.js';
import { minimise } from '../solver/least-squares.js';
import { Bundle, type Setup } from './bundle.js';
import { POSE_UNKNOWNS, type Pose } from './poses.js';
import type { Settings } from './settings.js';
import { type Unknowns, unknownsOf } from './unknowns.js';
import { isPlanar, pointCount, type View } from './views.js';

export interface Adjusted extends Setup {
  /** The root mean square of the distances, in pixels, from points to their projections. */
  readonly rms: number;
}

/** A focal length whose standard deviation is past this share of it says nothing. */
const MAX_DOUBT = 0.25;
/** In pixels. No real corner is known better, however exact its numbers look. */
const MIN_NOISE = 0.05;
/** The sine of the angle within which planes count as parallel. */
const PARALLEL = 0.01;

/** Moves a setup to the least error over the `views` of each camera, which must determine it. */
export function adjust(
  views: readonly (readonly View[])[],
  start: Setup,
  settings: Settings,
): Adjusted {
  const { fn, flags, stopping } = settings;
  const unknowns = unknownsOf(start.cameras, flags);
  const points = views.length * pointCount(views[0]);
  const total = unknowns.count + POSE_UNKNOWNS * (start.poses.length + views.length - 1);
  if (2 * points < total) {
    const accepted = `at least ${Math.ceil(total / 2 / views.length)} points in all, for ${total} unknowns`;
    throw argumentError(fn, 'objectPoints', accepted, `${points / views.length}`, 'BAD_SIZE');
  }
  // All planes of one direction fix only two of fx, fy, cx and cy.
  const pinhole = unknowns.cameras[0].filter(({ value }) => value < Intrinsic.K1);
  const needsTilts =
    new Set(pinhole.map(({ unknown }) => unknown)).size > 2 && views[0].every(isPlanar);
  if (needsTilts && start.poses.length < 2) {
    const accepted = 'at least 2 views of a flat pattern, or 1 with CALIB_FIX_PRINCIPAL_POINT';
    throw argumentError(fn, 'objectPoints', accepted, '1', 'BAD_SIZE');
  }

  return withScope(fn, (scope) => {
    const bundle = new Bundle(scope, views, unknowns);
    let steps = 0;
    const onStep = (count: number): void => {
      steps = count;
      stopping.onStep?.(count);
    };
    const { model, cost } = minimise(bundle, start, { ...stopping, onStep });
    if (!Number.isFinite(cost)) {
      const reason = 'no camera sees the points so; are they in the same order in every list?';
      throw new CvError('BAD_ARGUMENT', `${fn}: ${reason}`);
    }
    const rms = Math.sqrt(cost / points);
    const isCutShort = steps === stopping.maxIterations;
    const noise = isCutShort ? MIN_NOISE : Math.max(rms, MIN_NOISE);
    if (
      (needsTilts && areParallel(model.poses)) ||
      !knowsFocalLengths(bundle, unknowns, model, noise)
    ) {
      const reason = `the views do not determine the camera (their error is ${rms.toPrecision(2)} pixels)`;
      throw new CvError(
        'BAD_ARGUMENT',
        `${fn}: ${reason}; the pattern must be tilted in different ways`,
      );
    }
    if (!isCutShort) stopping.onStep?.(stopping.maxIterations);
    return { ...model, rms };
  });
}

function areParallel(poses: readonly Pose[]): boolean {
  const normals = poses.map(({ rotation }) => [rotation[2], rotation[5], rotation[8]]);
  return normals.every((normal) => lengthOf(cross(normal, normals[0])) < PARALLEL);
}

function knowsFocalLengths(
  bundle: Bundle,
  unknowns: Unknowns,
  setup: Setup,
  noise: number,
): boolean {
  // The rational model's coefficients are nearly interchangeable, which a little damping forgives.
  const variances = sharedVariances(bundle.equations(setup), 1e-11);
  return unknowns.cameras.every((free, k) =>
    free.every(({ value, unknown }) => {
      const doubt = noise * Math.sqrt(variances?.[unknown] ?? Infinity);
      return value > Intrinsic.Fy || doubt < MAX_DOUBT * setup.cameras[k].intrinsics[value];
    }),
  );
}

/** What `solvePnP` and `solvePnPRansac` take and give alike. */
import type { InputArray, Mat } from '@cv/core';
import { argumentError, checkFlag } from '@cv/core/internal';
import { isAbsent, readRotation, readVector } from '../camera/arguments.js';
import { toMat } from '../camera/matrix3.js';
import { rotationVector } from '../camera/rotation.js';
import {
  type PnPMethod,
  SOLVEPNP_AP3P,
  SOLVEPNP_EPNP,
  SOLVEPNP_IPPE,
  SOLVEPNP_IPPE_SQUARE,
  SOLVEPNP_ITERATIVE,
  SOLVEPNP_P3P,
  SOLVEPNP_SQPNP,
} from './flags.js';
import { type Pose, rotationOf, translationOf } from './scene.js';

/** A pose to start from, such as that of the frame before. */
export interface PoseGuessOptions {
  /** Whether to start from `rvec` and `tvec`. Default: false. */
  useExtrinsicGuess?: boolean;
  /** The rotation of the guess, as a vector or a matrix. It is not changed. */
  rvec?: InputArray | null;
  /** The translation of the guess. It is not changed. */
  tvec?: InputArray | null;
}

/**
 * A rotation vector and a translation, each 3×1 CV_64F, that take the object's points into the
 * camera's frame.
 */
export type FoundPose =
  { success: true; rvec: Mat; tvec: Mat } | { success: false; rvec: null; tvec: null };

const METHODS = {
  SOLVEPNP_ITERATIVE,
  SOLVEPNP_EPNP,
  SOLVEPNP_P3P,
  SOLVEPNP_AP3P,
  SOLVEPNP_IPPE,
  SOLVEPNP_IPPE_SQUARE,
  SOLVEPNP_SQPNP,
};

export function readMethod(fn: string, flags: unknown): PnPMethod {
  return checkFlag(fn, 'flags', flags ?? SOLVEPNP_ITERATIVE, METHODS);
}

export function readGuess(fn: string, options: PoseGuessOptions): Pose | null {
  if (!options.useExtrinsicGuess) return null;
  for (const name of ['rvec', 'tvec'] as const) {
    if (isAbsent(fn, name, options[name]))
      throw argumentError(fn, name, 'given with useExtrinsicGuess', 'nothing');
  }
  return [...readRotation(fn, 'rvec', options.rvec), ...readVector(fn, 'tvec', options.tvec)];
}

export function resultOf(pose: Pose | null): FoundPose {
  if (!pose?.every(Number.isFinite)) return { success: false, rvec: null, tvec: null };
  return {
    success: true,
    rvec: toMat(rotationVector(rotationOf(pose)), 3),
    tvec: toMat(translationOf(pose), 3),
  };
}

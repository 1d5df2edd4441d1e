import type { InputArray } from '@cv/core';
import { argumentError, checkOptions, withScope } from '@cv/core/internal';
import { readCamera } from '../camera/camera.js';
import { readPairs } from '../robust/pairs.js';
import {
  type FoundPose,
  type PoseGuessOptions,
  readGuess,
  readMethod,
  resultOf,
} from './arguments.js';
import {
  type PnPMethod,
  SOLVEPNP_AP3P,
  SOLVEPNP_EPNP,
  SOLVEPNP_IPPE_SQUARE,
  SOLVEPNP_ITERATIVE,
  SOLVEPNP_P3P,
  SOLVEPNP_SQPNP,
} from './flags.js';
import { type Pose, Scene } from './scene.js';
import { PoseSearch } from './search.js';
import { isFlat, shapeOf } from './shape.js';

/** The options of {@link solvePnP}. Only the iterative method uses a guess. */
export interface SolvePnPOptions extends PoseGuessOptions {
  /** Default: `SOLVEPNP_ITERATIVE`. */
  flags?: PnPMethod;
}

const fn = 'solvePnP';
/** The thickness, over the width, up to which points count as a plane for IPPE. */
const PLANAR = 0.01;

/**
 * Finds the pose of an object from its 3-D points and the pixels at which a camera sees them, all of
 * which must be right. It needs four points, or three and a guess.
 *
 * It fails if the points fix no pose, as when they lie on a line, or if some must be behind the camera.
 */
export function solvePnP(
  objectPoints: InputArray,
  imagePoints: InputArray,
  cameraMatrix: InputArray,
  distCoeffs: InputArray | null,
  options: SolvePnPOptions = {},
): FoundPose {
  checkOptions(fn, options);
  const method = readMethod(fn, options.flags);
  const guess = readGuess(fn, options);
  const isIterative = method === SOLVEPNP_ITERATIVE || method === SOLVEPNP_SQPNP;
  const least = guess && isIterative ? 3 : 4;
  const sets = readPairs(
    fn,
    ['objectPoints', objectPoints, 3],
    ['imagePoints', imagePoints, 2],
    least,
  );
  const count = sets[0].rows;
  const isP3P = method === SOLVEPNP_P3P || method === SOLVEPNP_AP3P;
  if (count !== 4 && (isP3P || method === SOLVEPNP_IPPE_SQUARE)) {
    const accepted = `exactly 4 points for ${isP3P ? 'P3P' : 'SOLVEPNP_IPPE_SQUARE'}`;
    throw argumentError(fn, 'objectPoints', accepted, `${count}`, 'BAD_SIZE');
  }
  const camera = readCamera(fn, cameraMatrix, distCoeffs);

  return withScope(fn, (scope) => {
    const scene = new Scene(scope, sets, camera);
    const all: number[] = [];
    for (let i = 0; i < count; i++) all.push(i);
    const shape = shapeOf(scene, all, Math.min(count, 4));
    if (!shape) return resultOf(null);
    const search = new PoseSearch(scope, scene, shape);
    let pose: Pose | null;
    if (isIterative) pose = search.iterative(guess && scene.normalised(guess));
    else if (isP3P) pose = search.p3p();
    else if (method === SOLVEPNP_EPNP) pose = search.epnp();
    else if (isFlat(shape, PLANAR)) pose = search.ippe();
    else throw argumentError(fn, 'objectPoints', 'on one plane for IPPE', 'points off it');
    return resultOf(pose && scene.original(pose));
  });
}

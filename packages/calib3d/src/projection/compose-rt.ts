import type { InputArray, Mat } from '@cv/core';
import { inputMat } from '@cv/core/internal';
import { readVector } from '../camera/arguments.js';
import {
  applied,
  crossMatrix,
  IDENTITY,
  inverseOf,
  plus,
  product,
  scaled,
} from '../camera/matrix3.js';
import { rotationMatrix, rotationVector, turnByVector } from '../camera/rotation.js';
import { matLike } from './results.js';

/**
 * What {@link composeRT} returns: CV_32F if `rvec1` is, and else CV_64F. `dr3dt1` is the derivative
 * of `rvec3` by `tvec1`, with a row for each value of `rvec3`, and so on.
 */
export interface ComposedMotion {
  rvec3: Mat;
  tvec3: Mat;
  dr3dr1: Mat;
  dr3dt1: Mat;
  dr3dr2: Mat;
  dr3dt2: Mat;
  dt3dr1: Mat;
  dt3dt1: Mat;
  dt3dr2: Mat;
  dt3dt2: Mat;
}

/** The rotation and translation that equal the first pair followed by the second, and their derivatives. */
export function composeRT(
  rvec1: InputArray,
  tvec1: InputArray,
  rvec2: InputArray,
  tvec2: InputArray,
): ComposedMotion {
  const fn = 'composeRT';
  const like = inputMat(fn, 'rvec1', rvec1);
  const [r1, t1] = [readVector(fn, 'rvec1', like), readVector(fn, 'tvec1', tvec1)];
  const [r2, t2] = [readVector(fn, 'rvec2', rvec2), readVector(fn, 'tvec2', tvec2)];
  const second = rotationMatrix(r2);
  const r3 = rotationVector(product(second, rotationMatrix(r1)));
  const turned = applied(second, t1);
  // A change in r1 or r2 adds a small turn after the whole rotation, which is a change in r3.
  const [byTurn, turnBySecond] = [inverseOf(turnByVector(r3)), turnByVector(r2)];
  const [wrap, zero] = [
    (values: readonly number[]) => matLike(like, values, 3),
    scaled(IDENTITY, 0),
  ];
  return {
    rvec3: wrap(r3),
    tvec3: wrap(plus(turned, t2)),
    dr3dr1: wrap(product(byTurn, product(second, turnByVector(r1)))),
    dr3dt1: wrap(zero),
    dr3dr2: wrap(product(byTurn, turnBySecond)),
    dr3dt2: wrap(zero),
    dt3dr1: wrap(zero),
    dt3dt1: wrap(second),
    dt3dr2: wrap(product(crossMatrix(scaled(turned, -1)), turnBySecond)),
    dt3dt2: wrap(IDENTITY),
  };
}

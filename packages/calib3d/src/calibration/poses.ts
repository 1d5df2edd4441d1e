import {
  applied,
  type Matrix3,
  plus,
  product,
  transposed,
  type Vector3,
} from '../camera/matrix3.js';
import { rotationMatrix } from '../camera/rotation.js';

/** p ↦ rotation × p + shift. */
export interface Pose {
  readonly rotation: Matrix3;
  readonly shift: Vector3;
}

/** A turn after the rotation, and a change of the shift. */
export const POSE_UNKNOWNS = 6;

/** `first`, and then `second`. */
export function composed(first: Pose, second: Pose): Pose {
  return {
    rotation: product(second.rotation, first.rotation),
    shift: plus(applied(second.rotation, first.shift), second.shift),
  };
}

/** What must follow `first` to give `total`. */
export function remainder(first: Pose, total: Pose): Pose {
  const rotation = product(total.rotation, transposed(first.rotation));
  return { rotation, shift: plus(total.shift, applied(rotation, first.shift), -1) };
}

/** The pose less the six numbers of `step` that start at `at`. */
export function stepped({ rotation, shift }: Pose, step: readonly number[], at: number): Pose {
  return {
    rotation: product(rotationMatrix([-step[at], -step[at + 1], -step[at + 2]]), rotation),
    shift: [shift[0] - step[at + 3], shift[1] - step[at + 4], shift[2] - step[at + 5]],
  };
}

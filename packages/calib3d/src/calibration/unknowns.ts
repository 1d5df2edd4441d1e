/** Which of the cameras' numbers a calibration finds, as its flags say. */
import { type Camera, Intrinsic } from '../camera/camera.js';
import * as FLAGS from './flags.js';

/** A value changes by `factor` times an unknown. */
export interface Dependence {
  readonly value: number;
  readonly unknown: number;
  readonly factor: number;
}

export interface Unknowns {
  readonly count: number;
  /** For each camera, those of its intrinsics that are not fixed. */
  readonly cameras: readonly (readonly Dependence[])[];
}

const { Fx, Fy, Cx, Cy, K1, K2, K3, K4, K5, K6, P1, P2, S1, S2, S3, S4, TauX, TauY } = Intrinsic;

/** The flags of which any keeps some intrinsics still, and the flag without which they are 0. */
const GROUPS: readonly (readonly [values: number[], fixedBy: number, model?: number])[] = [
  [[Fy, Fx], FLAGS.CALIB_FIX_FOCAL_LENGTH],
  [[Cx, Cy], FLAGS.CALIB_FIX_PRINCIPAL_POINT],
  [[K1], FLAGS.CALIB_FIX_K1],
  [[K2], FLAGS.CALIB_FIX_K2],
  [[P1, P2], FLAGS.CALIB_FIX_TANGENT_DIST | FLAGS.CALIB_ZERO_TANGENT_DIST],
  [[K3], FLAGS.CALIB_FIX_K3],
  [[K4], FLAGS.CALIB_FIX_K4, FLAGS.CALIB_RATIONAL_MODEL],
  [[K5], FLAGS.CALIB_FIX_K5, FLAGS.CALIB_RATIONAL_MODEL],
  [[K6], FLAGS.CALIB_FIX_K6, FLAGS.CALIB_RATIONAL_MODEL],
  [[S1, S2, S3, S4], FLAGS.CALIB_FIX_S1_S2_S3_S4, FLAGS.CALIB_THIN_PRISM_MODEL],
  [[TauX, TauY], FLAGS.CALIB_FIX_TAUX_TAUY, FLAGS.CALIB_TILTED_MODEL],
];

export function unknownsOf(cameras: readonly Camera[], flags: number): Unknowns {
  const free = GROUPS.flatMap(([values, fixedBy, model = 0]) =>
    flags & (fixedBy | FLAGS.CALIB_FIX_INTRINSIC) || model & ~flags ? [] : values,
  );
  let count = 0;
  const lists: Dependence[][] = [];
  for (const { intrinsics } of cameras) {
    const list: Dependence[] = [];
    for (const [i, value] of free.entries()) {
      if (value <= Fy && lists[0] && flags & FLAGS.CALIB_SAME_FOCAL_LENGTH) list.push(lists[0][i]);
      else if (value === Fx && flags & FLAGS.CALIB_FIX_ASPECT_RATIO) {
        list.push({ value, unknown: list[0].unknown, factor: intrinsics[Fx] / intrinsics[Fy] });
      } else list.push({ value, unknown: count++, factor: 1 });
    }
    lists.push(list);
  }
  return { count, cameras: lists };
}

/** A guess, without the coefficients that the flags leave out, and with as many as OpenCV gives. */
export function withinModel({ intrinsics }: Camera, flags: number): Camera {
  const dropped = GROUPS.flatMap(([values, , model = 0]) => (model & ~flags ? values : []));
  if (flags & FLAGS.CALIB_ZERO_TANGENT_DIST) dropped.push(P1, P2);
  let coefficients = flags & FLAGS.CALIB_RATIONAL_MODEL ? 14 : 5;
  if (flags & FLAGS.CALIB_THIN_PRISM_MODEL) coefficients = 12;
  if (flags & FLAGS.CALIB_TILTED_MODEL) coefficients = 14;
  return {
    intrinsics: intrinsics.map((value, i) => (dropped.includes(i) ? 0 : value)),
    coefficients,
  };
}

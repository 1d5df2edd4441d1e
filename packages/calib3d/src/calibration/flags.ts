import type { Flag } from '@cv/core';

/** The flags of `calibrateCamera` and `stereoCalibrate`; they combine with `|`. */
export type CalibrationFlags = Flag<'CalibrationFlags'>;
/** Start from the camera matrix and the coefficients that are given. */
export const CALIB_USE_INTRINSIC_GUESS: CalibrationFlags = 0x1;
/** Keep fx / fy as it is in the camera matrix that is given, or at 1. */
export const CALIB_FIX_ASPECT_RATIO: CalibrationFlags = 0x2;
/** Keep the principal point at the guess, or in the middle of the image. */
export const CALIB_FIX_PRINCIPAL_POINT: CalibrationFlags = 0x4;
/** Keep p1 and p2 at 0. */
export const CALIB_ZERO_TANGENT_DIST: CalibrationFlags = 0x8;
/** Keep fx and fy at the guess. */
export const CALIB_FIX_FOCAL_LENGTH: CalibrationFlags = 0x10;
/** Keep k1 at the guess, or at 0. */
export const CALIB_FIX_K1: CalibrationFlags = 0x20;
/** Keep k2 at the guess, or at 0. */
export const CALIB_FIX_K2: CalibrationFlags = 0x40;
/** Keep k3 at the guess, or at 0. */
export const CALIB_FIX_K3: CalibrationFlags = 0x80;
/** For a rig: keep both cameras as they are given, and find only the pose between them. */
export const CALIB_FIX_INTRINSIC: CalibrationFlags = 0x100;
/** For a rig: give both cameras the same fx, and the same fy. */
export const CALIB_SAME_FOCAL_LENGTH: CalibrationFlags = 0x200;
/** Keep k4 at the guess, or at 0. */
export const CALIB_FIX_K4: CalibrationFlags = 0x800;
/** Keep k5 at the guess, or at 0. */
export const CALIB_FIX_K5: CalibrationFlags = 0x1000;
/** Keep k6 at the guess, or at 0. */
export const CALIB_FIX_K6: CalibrationFlags = 0x2000;
/** Find k4, k5 and k6 too, which suits wide lenses. */
export const CALIB_RATIONAL_MODEL: CalibrationFlags = 0x4000;
/** Find s1 to s4 too. */
export const CALIB_THIN_PRISM_MODEL: CalibrationFlags = 0x8000;
/** Keep s1 to s4 at the guess, or at 0. */
export const CALIB_FIX_S1_S2_S3_S4: CalibrationFlags = 0x10000;
/** Chooses a solver in OpenCV. There is only one here. */
export const CALIB_USE_LU: CalibrationFlags = 0x20000;
/** Find the sensor's tilt, τx and τy, too. */
export const CALIB_TILTED_MODEL: CalibrationFlags = 0x40000;
/** Keep τx and τy at the guess, or at 0. */
export const CALIB_FIX_TAUX_TAUY: CalibrationFlags = 0x80000;
/** Chooses a solver in OpenCV. There is only one here. */
export const CALIB_USE_QR: CalibrationFlags = 0x100000;
/** Keep p1 and p2 at the guess, or at 0. */
export const CALIB_FIX_TANGENT_DIST: CalibrationFlags = 0x200000;
/** For a rig: start from the options `R` and `T`. */
export const CALIB_USE_EXTRINSIC_GUESS: CalibrationFlags = 0x400000;

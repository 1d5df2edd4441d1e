import type { Flag } from '@cv/core';

/** The flags of the optical flow functions, which combine with `|`. */
export type OpticalFlowFlags = Flag<'OpticalFlowFlags'>;
/** Starts from the option `nextPts` or `flow`, in place of from no motion. */
export const OPTFLOW_USE_INITIAL_FLOW: OpticalFlowFlags = 4;
/** Lucas–Kanade: gives each point's smaller eigenvalue as its `err`. */
export const OPTFLOW_LK_GET_MIN_EIGENVALS: OpticalFlowFlags = 8;
/** Farnebäck: weighs the window by a Gaussian, which is more accurate and wants a larger `winsize`. */
export const OPTFLOW_FARNEBACK_GAUSSIAN: OpticalFlowFlags = 256;

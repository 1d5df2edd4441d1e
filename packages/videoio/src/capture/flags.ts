import type { Flag } from '@cv/core';

/** What `VideoCapture` can `get`, and in part `set`. */
export type CaptureProperty = Flag<'CaptureProperty', 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7>;

/** The time of the frame last read, in milliseconds. Setting it seeks to the frame shown then. */
export const CAP_PROP_POS_MSEC: CaptureProperty = 0;
/** The index of the next frame, from 0. Setting it seeks. */
export const CAP_PROP_POS_FRAMES: CaptureProperty = 1;
/** The position of the next frame, from 0 at the start to 1 at the end. Setting it seeks. */
export const CAP_PROP_POS_AVI_RATIO: CaptureProperty = 2;
/** In pixels. A camera can be asked for another. */
export const CAP_PROP_FRAME_WIDTH: CaptureProperty = 3;
/** In pixels. A camera can be asked for another. */
export const CAP_PROP_FRAME_HEIGHT: CaptureProperty = 4;
/** Frames a second, or 0 if the source does not say. A camera can be asked for another rate. */
export const CAP_PROP_FPS: CaptureProperty = 5;
/** The codec's four characters as a number, as `VideoWriter.fourcc` makes it, or 0. */
export const CAP_PROP_FOURCC: CaptureProperty = 6;
/** The number of frames, or 0 if the source does not say. */
export const CAP_PROP_FRAME_COUNT: CaptureProperty = 7;

/** What the neighbourhood filters have in common. */
import type { Mat } from '@cv/core';

export interface Window {
  readonly width: number;
  readonly height: number;
  readonly anchorX: number;
  readonly anchorY: number;
  readonly border: number;
}

/** The `kHaloValues` of cuda/kernels/imgproc/window.cuh. */
const HALO_VALUES = 64;

/** For a kernel that makes both passes. It is wide, as each group repeats the first over its halo. */
export const WIDE_GROUP = [64, 4] as const;

/** Whether the rows of a window of this width fit a group's shared memory. */
export const fitsHalo = (src: Mat, width: number): boolean =>
  (width - 1) * src.channels <= HALO_VALUES;

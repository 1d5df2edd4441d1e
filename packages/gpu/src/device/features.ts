import { checkFlag } from '@cv/core/internal';

/** Something that a device can do, as OpenCV 2 names it. */
export type GpuFeature = 10 | 11 | 12 | 13 | 20 | 21 | 22 | 23;
/** Atomic operations on 32-bit integers. */
export const ATOMICS: GpuFeature = 22;
/** Arithmetic in double precision. */
export const NATIVE_DOUBLE: GpuFeature = 23;
/** CUDA compute capability 1.0 or later. */
export const COMPUTE_10: GpuFeature = 10;
/** CUDA compute capability 1.1 or later. */
export const COMPUTE_11: GpuFeature = 11;
/** CUDA compute capability 1.2 or later. */
export const COMPUTE_12: GpuFeature = 12;
/** CUDA compute capability 1.3 or later. */
export const COMPUTE_13: GpuFeature = 13;
/** CUDA compute capability 2.0 or later. */
export const COMPUTE_20: GpuFeature = 20;
/** CUDA compute capability 2.1 or later. */
export const COMPUTE_21: GpuFeature = 21;

export function checkFeature(fn: string, feature: unknown): GpuFeature {
  return checkFlag(fn, 'feature', feature, {
    ATOMICS,
    NATIVE_DOUBLE,
    COMPUTE_10,
    COMPUTE_11,
    COMPUTE_12,
    COMPUTE_13,
    COMPUTE_20,
    COMPUTE_21,
  });
}

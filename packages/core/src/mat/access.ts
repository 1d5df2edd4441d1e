/** The flags of UMat. They are checked, but what is copied follows from how the matrix is used. */
import { checkBits } from '../errors/arguments.js';
import type { Flag } from '../flags/flag.js';

/** What the caller will do with memory that it asks a UMat for. */
export type AccessFlag = Flag<'AccessFlag'>;
/** Only read it. */
export const ACCESS_READ: AccessFlag = 0x1000000;
/** Only write it. */
export const ACCESS_WRITE: AccessFlag = 0x2000000;
/** Read and write it. */
export const ACCESS_RW: AccessFlag = 0x3000000;
/** Added to another flag: prefer speed to an exact copy of what will be overwritten. */
export const ACCESS_FAST: AccessFlag = 0x4000000;

/** Where a UMat's memory is preferred to be. */
export type UMatUsage = Flag<'UMatUsage'>;
/** No preference. */
export const USAGE_DEFAULT: UMatUsage = 0;
/** On the host. */
export const USAGE_ALLOCATE_HOST_MEMORY: UMatUsage = 1;
/** On the device. */
export const USAGE_ALLOCATE_DEVICE_MEMORY: UMatUsage = 2;
/** Where both can reach it. */
export const USAGE_ALLOCATE_SHARED_MEMORY: UMatUsage = 4;

/** The options of a new UMat. */
export interface UMatOptions {
  /** Default: `USAGE_DEFAULT`. */
  usageFlags?: UMatUsage;
}

export function checkAccess(fn: string, access: unknown): void {
  checkBits(fn, 'access', access, { ACCESS_READ, ACCESS_WRITE, ACCESS_FAST });
}

export function checkUsage(usage: unknown): UMatUsage {
  return checkBits('UMat', 'usageFlags', usage, {
    USAGE_ALLOCATE_HOST_MEMORY,
    USAGE_ALLOCATE_DEVICE_MEMORY,
    USAGE_ALLOCATE_SHARED_MEMORY,
  });
}

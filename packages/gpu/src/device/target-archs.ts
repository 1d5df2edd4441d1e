import { checkInteger } from '@cv/core/internal';
import { survey } from './drivers.js';
import { checkFeature, type GpuFeature } from './features.js';

function known(): number[] {
  try {
    return survey().addon?.cudaArchitectures() ?? [];
  } catch {
    return []; // NVRTC is not installed
  }
}

/** Whether some architecture that NVRTC knows stands in `relation` to the one that is named. */
function query(name: string, relation: (known: number, named: number) => boolean) {
  const fn = `TargetArchs.${name}`;
  return (major: number, minor: number): boolean => {
    const named = 10 * checkInteger(fn, 'major', major, 0) + checkInteger(fn, 'minor', minor, 0, 9);
    return known().some((architecture) => relation(architecture, named));
  };
}

/**
 * The CUDA compute capabilities that the kernels can be built for. They are compiled on this
 * machine, so these are the ones that its NVRTC knows, as PTX and as machine code alike. Without
 * NVRTC, every answer is false.
 */
export const TargetArchs = {
  /** Whether some target has this feature. */
  builtWith(feature: GpuFeature): boolean {
    checkFeature('TargetArchs.builtWith', feature);
    return known().length > 0; // every NVRTC that loads is newer than all the features
  },
  /** Whether this capability is a target. */
  has: query('has', (a, b) => a === b),
  /** Whether PTX can be made for this capability. */
  hasPtx: query('hasPtx', (a, b) => a === b),
  /** Whether machine code can be made for this capability. */
  hasBin: query('hasBin', (a, b) => a === b),
  /** Whether PTX can be made for this capability or an earlier one, which the driver then finishes. */
  hasEqualOrLessPtx: query('hasEqualOrLessPtx', (a, b) => a <= b),
  /** Whether this capability or a later one is a target. */
  hasEqualOrGreater: query('hasEqualOrGreater', (a, b) => a >= b),
  /** Whether PTX can be made for this capability or a later one. */
  hasEqualOrGreaterPtx: query('hasEqualOrGreaterPtx', (a, b) => a >= b),
  /** Whether machine code can be made for this capability or a later one. */
  hasEqualOrGreaterBin: query('hasEqualOrGreaterBin', (a, b) => a >= b),
} as const;

import type { DeviceDescription } from '@cv/native';
import { describeDevice, driver, shortfallOf, survey, withDriver } from './drivers.js';
import { ATOMICS, checkFeature, type GpuFeature, NATIVE_DOUBLE } from './features.js';
import { getDevice, openedDevice } from './select.js';

/** What is known about one device. */
export class DeviceInfo {
  /** Its number, for `setDevice`. */
  readonly deviceID: number;
  /** The name that its driver gives it. */
  readonly name: string;
  /** What drives it, which is also the backend that `onKernel` reports. */
  readonly driver: 'cuda' | 'opencl';
  /** What it is. OpenCL also offers processors as devices. */
  readonly kind: 'gpu' | 'cpu' | 'accelerator';
  /** The first number of its CUDA compute capability, or of its OpenCL version. */
  readonly majorVersion: number;
  /** The second number of that. */
  readonly minorVersion: number;
  /** Its streaming multiprocessors, or compute units. */
  readonly multiProcessorCount: number;
  readonly #description: DeviceDescription;

  /** `device` defaults to the current one. */
  constructor(device = getDevice()) {
    const description = describeDevice('DeviceInfo', device);
    this.#description = description;
    this.deviceID = device;
    this.name = description.name;
    this.driver = description.driver;
    this.kind = description.kind;
    this.majorVersion = description.major;
    this.minorVersion = description.minor;
    this.multiProcessorCount = description.multiprocessors;
  }

  /** Its memory, in bytes. */
  totalMemory(): number {
    return this.#description.totalMemory;
  }

  /**
   * The bytes that new matrices can still take, within `memoryLimit`. OpenCL cannot tell what other
   * programs use, so there it counts only this thread's matrices.
   */
  freeMemory(): number {
    const { handle } = this.#description;
    const unused = withDriver('DeviceInfo.freeMemory', () => driver().freeMemory(handle));
    const usage = openedDevice(this.deviceID)?.pool.usage();
    return usage ? Math.min(unused + usage.idle, usage.available) : unused;
  }

  /** Whether it has a feature. Only CUDA devices have a compute capability. */
  supports(feature: GpuFeature): boolean {
    const checked = checkFeature('DeviceInfo.supports', feature);
    if (checked === ATOMICS) return true;
    if (checked === NATIVE_DOUBLE) return this.#description.hasDoubles;
    return this.driver === 'cuda' && 10 * this.majorVersion + this.minorVersion >= checked;
  }

  /** Whether the kernels can run on it: they need doubles, and groups of 256 threads and 32 KiB. */
  isCompatible(): boolean {
    return shortfallOf(this.#description) === undefined;
  }
}

/** A guess at whether the current device beats the host: whether it is a compatible GPU at all. */
export function checkIfGpuCallReasonable(): boolean {
  const device = survey().devices[getDevice()];
  return device?.kind === 'gpu' && shortfallOf(device) === undefined;
}

/** Counting devices, and choosing the one that new matrices go to. */
import { CvError, registerBackend } from '@cv/core';
import { checkOptions, checkPositive } from '@cv/core/internal';
import { deviceBackend } from '../dispatch/backend.js';
import { Device } from './device.js';
import { describeDevice, shortfallOf, survey, withDriver } from './drivers.js';

/** The options of {@link setDevice}. */
export interface DeviceOptions {
  /**
   * The most bytes that this thread takes on the device; past it, a call throws `OUT_OF_MEMORY`.
   * Default: all that the device has.
   */
  memoryLimit?: number;
}

const opened = new Map<number, Device>();
let current: Device | undefined;

/** The number of CUDA and OpenCL devices; 0 where there is no driver. */
export function getDeviceCount(): number {
  return survey().devices.length;
}

/** The number of devices that are driven through CUDA. They are numbered first. */
export function getCudaEnabledDeviceCount(): number {
  return survey().devices.filter(({ driver }) => driver === 'cuda').length;
}

/**
 * From now on, operations in this thread that are given a UMat run on this device. A matrix that is
 * already on another one stays there. Without a driver it throws `NO_BACKEND`, and says what to
 * install.
 */
export function setDevice(device: number, options: DeviceOptions = {}): void {
  const fn = 'setDevice';
  checkOptions(fn, options);
  const { memoryLimit } = options;
  const limit =
    memoryLimit === undefined ? Infinity : checkPositive(fn, 'memoryLimit', memoryLimit);
  current = open(fn, device);
  current.pool.setLimit(limit);
}

/** The number of the device that {@link setDevice} chose; 0, the default, before that. */
export function getDevice(): number {
  return current?.index ?? 0;
}

/** The chosen device. As in OpenCV, the first use of one chooses device 0. */
export function currentDevice(fn: string): Device {
  current ??= open(fn, 0);
  return current;
}

export function openedDevice(index: number): Device | undefined {
  return opened.get(index);
}

function open(fn: string, index: number): Device {
  const description = describeDevice(fn, index);
  const known = opened.get(index);
  if (known) return known;
  const shortfall = shortfallOf(description);
  if (shortfall) {
    const problem = `device ${index} (${description.name}) lacks ${shortfall}`;
    throw new CvError('UNSUPPORTED', `${fn}: ${problem}, which the kernels need`);
  }
  const device = withDriver(fn, () => new Device(index, description));
  opened.set(index, device);
  registerBackend(deviceBackend(device, () => current));
  return device;
}

/** Every kernel of the registry that has an implementation for devices. */
import type { KernelInfo } from '@cv/core';
import type { DeviceKernel } from '../dispatch/device-kernel.js';
import { calib3d } from './calib3d/index.js';
import { core } from './core/index.js';
import { imgproc } from './imgproc/index.js';

/** By package. */
export const DEVICE_KERNELS: Readonly<Record<string, readonly DeviceKernel[]>> = {
  core,
  imgproc,
  calib3d,
};

const BY_NAME = new Map(
  Object.values(DEVICE_KERNELS)
    .flat()
    .map((it) => [it.name, it]),
);

export function implementationOf({ name }: KernelInfo): DeviceKernel | undefined {
  return BY_NAME.get(name);
}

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

export function implementationOf({ name }: KernelInfo): DeviceKernel | undefined {
  byName ??= new Map(
    Object.values(DEVICE_KERNELS).flatMap((list) => list.map((it) => [it.name, it])),
  );
  return byName.get(name);
}

let byName: ReadonlyMap<string, DeviceKernel> | undefined;

/** A device as a backend of the registry: which calls it takes, and what happens to the rest. */
import {
  type Backend,
  CvError,
  KERNEL_INTERFACE,
  type KernelArgument,
  type KernelInfo,
  Mat,
  UMat,
} from '@cv/core';
import { hasEvenRows, listeners } from '@cv/core/internal';
import type { Device } from '../device/device.js';
import { withDriver } from '../device/drivers.js';
import { type Mirror, mirrorOf } from '../memory/mirror.js';
import { implementationOf } from '../operations/index.js';
import { flattened, runCall } from './call.js';
import type { DeviceKernel } from './device-kernel.js';
import { DeviceQueue } from './queue.js';

/** Marks the class of matrix that refuses the host. */
export const DEVICE_ONLY = Symbol('device only');

/** Kernels index a matrix with 32 bits. */
const MAX_BYTES = 2 ** 31 - 1;

/** A UMat asks for the device, and so does an operation's working matrix that is there already. */
function wantsDevice(arg: KernelArgument): boolean {
  if (arg instanceof UMat) return true;
  return arg instanceof Mat && arg.storage.lease !== undefined && !!mirrorOf(arg.storage)?.isAhead;
}

/** The device that some of these matrices are on. */
function homeOf(kernel: KernelInfo, matrices: readonly Mat[]): Device | undefined {
  const [home, other] = new Set(matrices.flatMap(({ storage }) => mirrorOf(storage)?.device ?? []));
  if (!other) return home;
  throw new CvError(
    'BAD_ARGUMENT',
    `${kernel.name}: its matrices are on devices ${home.index} and ${other.index}; ` +
      'download one of them, and upload it to the other device',
  );
}

/** Why the call must be left to the host, if it must. */
function obstacle(
  implementation: DeviceKernel | undefined,
  args: readonly KernelArgument[],
  matrices: readonly Mat[],
): string | undefined {
  if (!implementation) return 'it has no device kernel';
  const { declines } = implementation;
  const refused = (what: string) => `its device kernel does not take ${what}`;
  if (!matrices.every(hasEvenRows)) return refused('views of more than two dimensions');
  if (matrices.some(({ storage }) => storage.elements.byteLength > MAX_BYTES))
    return refused('matrices of 2 GiB');
  return declines?.when(flattened(args)) ? refused(declines.what) : undefined;
}

export function deviceBackend(device: Device, current: () => Device | undefined): Backend {
  function bind(kernel: KernelInfo) {
    const implementation = implementationOf(kernel);

    function accepts(args: readonly KernelArgument[]): boolean {
      if (!args.some(wantsDevice)) return false;
      const matrices = args.filter((arg) => arg instanceof Mat);
      if (matrices.some((mat) => mat.empty())) return false;
      if ((homeOf(kernel, matrices) ?? current()) !== device) return false;
      const reason = obstacle(implementation, args, matrices);
      if (reason && matrices.some((mat) => DEVICE_ONLY in mat)) {
        const advice = 'a GpuMat never falls back to the host, so download it or use a UMat';
        throw new CvError('UNSUPPORTED', `${kernel.name}: ${reason}; ${advice}`);
      }
      return reason === undefined;
    }

    function run(args: readonly KernelArgument[]) {
      const guests = new Set<Mirror>();
      const call = { kernel, args, implementation: implementation as DeviceKernel };
      try {
        return withDriver(kernel.name, () => {
          const result = runCall(call, device, device.lane, guests);
          // A listener is told the time of the work, not that of queueing it.
          if (listeners.size > 0) device.lane.finish();
          return result;
        });
      } finally {
        for (const guest of guests) guest.free();
      }
    }
    return { accepts, run };
  }

  const openQueue = () => new DeviceQueue(device);
  return { name: device.description.driver, kernelInterface: KERNEL_INTERFACE, bind, openQueue };
}

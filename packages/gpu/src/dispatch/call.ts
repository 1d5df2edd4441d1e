/** Runs one kernel of the registry on a device. */
import { type KernelArgument, type KernelInfo, type KernelResult, Mat } from '@cv/core';
import { accessesOf, Layout, overlaps, READS, WRITES, withScope } from '@cv/core/internal';
import type { Device } from '../device/device.js';
import type { Lane } from '../memory/lane.js';
import type { Mirror } from '../memory/mirror.js';
import { copyMatrix } from '../operations/core/mat.js';
import type { DeviceKernel, Gpu } from './device-kernel.js';
import { launch } from './launch.js';
import { Placement } from './placement.js';

/** The arguments as an implementation sees them: each matrix as rows of its last dimension. */
export function flattened(args: readonly KernelArgument[]): KernelArgument[] {
  return args.map((arg) => {
    if (!(arg instanceof Mat) || arg.dims === 2) return arg;
    const cols = arg.shape[arg.dims - 1];
    const shape = [cols && arg.total() / cols, cols];
    return arg.sibling(new Layout(arg.storage, arg.offset, arg.type, shape, arg.steps.slice(-2)));
  });
}

const isSame = (a: Mat, b: Mat): boolean =>
  a.offset === b.offset && a.step === b.step && a.type === b.type && a.storage === b.storage;

export interface Call {
  readonly kernel: KernelInfo;
  readonly implementation: DeviceKernel;
  readonly args: readonly KernelArgument[];
}

/**
 * Queues a call on `lane`. The results for plain Mats start on their way to the host, and their
 * mirrors join `guests`, to be freed once the lane has finished.
 */
export function runCall(call: Call, device: Device, lane: Lane, guests: Set<Mirror>): KernelResult {
  const { kernel, implementation } = call;
  const accesses = accessesOf(kernel);
  const args = flattened(call.args);
  const matricesThat = (access: number) =>
    args.filter((arg, i): arg is Mat => arg instanceof Mat && (accesses[i] & access) !== 0);
  const [inputs, outputs] = [matricesThat(READS), matricesThat(WRITES)];

  const placement = new Placement(device, lane);
  for (const { storage } of [...inputs, ...outputs]) storage.holder?.release(true);
  for (const output of outputs) {
    const isRead = inputs.some(({ storage }) => storage === output.storage);
    if (!isRead && !output.isSubmatrix()) placement.overwritten.add(output.storage);
  }

  try {
    return withScope(kernel.name, (scope) => {
      const gpu: Gpu = {
        scratch: scope.temporary,
        launch(name, macros, grid, named) {
          if (grid.groups[0] === 0 || grid.groups[1] === 0) return;
          const all = { ...macros, BLOCK_X: grid.group[0], BLOCK_Y: grid.group[1] };
          launch(device.programs.entry(name, all), grid, named, placement, lane);
        },
      };
      const clashes = (input: Mat) =>
        outputs.some(
          (it) => overlaps(it, input) && !(implementation.pointwise && isSame(it, input)),
        );
      const separate = args.map((arg, i) => {
        if (!(arg instanceof Mat) || accesses[i] !== READS || !clashes(arg)) return arg;
        const copy = gpu.scratch([arg.rows, arg.cols], arg.type);
        copyMatrix(gpu, arg, copy);
        return copy;
      });
      const result = implementation.run(separate, gpu);
      for (const guest of placement.guests) guest.send(lane);
      return result;
    });
  } finally {
    placement.end();
    for (const guest of placement.guests) guests.add(guest);
  }
}

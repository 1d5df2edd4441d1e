import type { KernelArgument, KernelInfo } from '@cv/core';
import { type KernelQueue, report } from '@cv/core/internal';
import type { Device } from '../device/device.js';
import { driver, withDriver } from '../device/drivers.js';
import type { Lane } from '../memory/lane.js';
import type { Mirror } from '../memory/mirror.js';
import { implementationOf } from '../operations/index.js';
import { runCall } from './call.js';
import type { DeviceKernel } from './device-kernel.js';

/** A stream's queue on a device. Its copies and kernels run while JavaScript goes on. */
export class DeviceQueue implements KernelQueue {
  readonly #lane: Lane;
  readonly #guests = new Set<Mirror>();

  constructor(private readonly device: Device) {
    this.#lane = withDriver('Stream', () => device.openLane());
  }

  submit(kernel: KernelInfo, args: readonly KernelArgument[]): void {
    const start = performance.now();
    const call = { kernel, args, implementation: implementationOf(kernel) as DeviceKernel };
    withDriver(kernel.name, () => runCall(call, this.device, this.#lane, this.#guests));
    const backend = this.device.description.driver;
    report({ kernel: kernel.name, backend, milliseconds: performance.now() - start });
  }

  idle(): boolean {
    try {
      return driver().isDone(this.#lane.handle);
    } catch {
      return true; // `finish` meets the same failure, and reports it
    }
  }

  async whenIdle(): Promise<void> {
    while (!this.idle()) await driver().whenDone(this.#lane.handle);
  }

  finish(): void {
    try {
      withDriver('Stream', () => this.#lane.finish());
    } finally {
      for (const guest of this.#guests) if (guest.isTransient) guest.free();
      this.#guests.clear();
    }
  }
}

/** Page-locked host memory, which a device can copy from and to while JavaScript goes on. */
import type { DeviceDescription } from '@cv/native';
import { driver } from '../device/drivers.js';

const pinned = new WeakSet<ArrayBufferLike>();

export function allocatePinned(device: DeviceDescription, bytes: number): ArrayBuffer {
  const buffer = driver().allocatePinned(device.handle, Math.max(bytes, 1));
  pinned.add(buffer);
  return buffer;
}

export function isPinned({ buffer }: ArrayBufferView): boolean {
  return pinned.has(buffer);
}

/** Reused page-locked buffers, through which ordinary memory takes part in asynchronous copies. */
export class Staging {
  readonly #idle = new Map<number, ArrayBuffer[]>();

  constructor(private readonly device: DeviceDescription) {}

  take(bytes: number): Uint8Array<ArrayBuffer> {
    const size = 2 ** Math.max(12, Math.ceil(Math.log2(bytes)));
    const buffer = this.#idle.get(size)?.pop() ?? allocatePinned(this.device, size);
    return new Uint8Array(buffer, 0, bytes);
  }

  give({ buffer }: Uint8Array<ArrayBuffer>): void {
    const others = this.#idle.get(buffer.byteLength);
    if (others) others.push(buffer);
    else this.#idle.set(buffer.byteLength, [buffer]);
  }
}

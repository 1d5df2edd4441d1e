/** Device memory. A driver is slow to allocate, and waits for the device to free, so it is reused. */
import type { DeviceDescription, Handle } from '@cv/native';
import { driver } from '../device/drivers.js';
import type { Lane } from './lane.js';

/** One allocation, with the queues whose work may still touch it. */
export interface Block {
  readonly handle: Handle<'memory'>;
  readonly bytes: number;
  writer: Lane | undefined;
  readonly readers: Set<Lane>;
}

/** Unused blocks are kept up to this much, or as much as is in use. */
const IDLE_BYTES = 256 * 2 ** 20;

/** There are eight sizes to each doubling, so that at most an eighth of a block is waste. */
function sizeClass(bytes: number): number {
  const step = Math.max(256, 2 ** Math.floor(Math.log2(bytes)) / 8);
  return Math.ceil(bytes / step) * step;
}

let gc: (() => void) | undefined;

/** The garbage collector does not see device memory, so when that runs out it is called by hand. */
function collectGarbage(): void {
  gc ??= globalThis.gc;
  if (!gc) {
    const { setFlagsFromString } = process.getBuiltinModule('node:v8');
    setFlagsFromString('--expose-gc');
    gc = process.getBuiltinModule('node:vm').runInNewContext('gc') as () => void;
    setFlagsFromString('--no-expose-gc');
  }
  gc();
}

export class Pool {
  readonly #inUse = new Set<Block>();
  readonly #idle = new Map<number, Block[]>();
  #usedBytes = 0;
  #idleBytes = 0;
  #limit: number;
  #missesSinceSweep = 0;

  constructor(private readonly device: DeviceDescription) {
    this.#limit = device.totalMemory;
  }

  setLimit(bytes: number): void {
    this.#limit = Math.min(bytes, this.device.totalMemory);
    if (this.#usedBytes + this.#idleBytes > this.#limit) this.#trim();
  }

  /** The bytes that wait for reuse, and those that the limit still allows. */
  usage(): { idle: number; available: number } {
    this.#sweep();
    return { idle: this.#idleBytes, available: Math.max(0, this.#limit - this.#usedBytes) };
  }

  /** A block of at least `bytes`. It comes back by itself once `tenant` has been collected. */
  take(bytes: number, tenant: object): Block {
    const block = this.#find(sizeClass(bytes));
    this.#inUse.add(block);
    this.#usedBytes += block.bytes;
    driver().setTenant(block.handle, tenant);
    return block;
  }

  give(block: Block): void {
    if (!this.#inUse.delete(block)) return;
    this.#usedBytes -= block.bytes;
    this.#idleBytes += block.bytes;
    const others = this.#idle.get(block.bytes);
    if (others) others.push(block);
    else this.#idle.set(block.bytes, [block]);
  }

  /** Tries ever more costly ways to get a block. */
  #find(bytes: number): Block {
    if (bytes > Math.min(this.#limit, this.device.largestBlock)) throw new Error('out of memory');
    let block = this.#reuse(bytes);
    if (block) return block;
    // A sweep visits every block in use, so with many of them it is not made for every miss.
    if (8 * ++this.#missesSinceSweep >= this.#inUse.size) this.#sweep();
    block = this.#reuse(bytes) ?? this.#allocate(bytes);
    if (block) return block;
    collectGarbage();
    this.#sweep();
    block = this.#reuse(bytes);
    if (block) return block;
    this.#trim();
    block = this.#allocate(bytes);
    if (!block) throw new Error('out of memory');
    return block;
  }

  #reuse(bytes: number): Block | undefined {
    const block = this.#idle.get(bytes)?.pop();
    if (block) this.#idleBytes -= bytes;
    return block;
  }

  #allocate(bytes: number): Block | undefined {
    const isOverLimit = () => this.#usedBytes + this.#idleBytes + bytes > this.#limit;
    if (isOverLimit() || this.#idleBytes > Math.max(IDLE_BYTES, this.#usedBytes)) this.#trim();
    if (isOverLimit()) return undefined;
    try {
      const handle = driver().allocate(this.device.handle, bytes);
      return { handle, bytes, writer: undefined, readers: new Set() };
    } catch (error) {
      if ((error as Error).message === 'out of memory') return undefined;
      throw error;
    }
  }

  /** Takes back the blocks whose tenants have been collected. */
  #sweep(): void {
    this.#missesSinceSweep = 0;
    for (const block of this.#inUse) if (!driver().hasTenant(block.handle)) this.give(block);
  }

  /** Returns the idle blocks to the driver. */
  #trim(): void {
    for (const { handle } of [...this.#idle.values()].flat()) driver().free(handle);
    this.#idle.clear();
    this.#idleBytes = 0;
  }
}

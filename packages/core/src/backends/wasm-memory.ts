/** The one memory that all WebAssembly modules share, and the matrices that stay in it. */
import type { Holder, Storage } from '../mat/storage.js';
import { ARRAY_OF_DEPTH, type Depth, type TypedArray } from '../mat/types.js';

const PAGE_BYTES = 65536;
const ALIGNMENT = 64;

export const aligned = (bytes: number): number => Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;

/** A storage whose contents stay in the memory from one kernel of a scope to the next. */
export class Resident implements Holder {
  /** Whether a kernel has written to it. */
  changed = false;

  constructor(
    private readonly heap: WasmMemory,
    private readonly storage: Storage,
    private readonly depth: Depth,
    readonly start: number,
    readonly end: number,
  ) {}

  release(writeBack: boolean): void {
    const { elements } = this.storage;
    if (writeBack && this.changed) {
      const first = this.start / elements.BYTES_PER_ELEMENT;
      elements.set(this.heap.view(this.depth).subarray(first, first + elements.length));
    }
    this.heap.residents.splice(this.heap.residents.indexOf(this), 1);
    this.storage.holder = undefined;
  }
}

export class WasmMemory {
  readonly memory: WebAssembly.Memory;
  /** In order of address. */
  readonly residents: Resident[] = [];
  #views: TypedArray[] = [];

  /** Everything below `base` belongs to the modules: their stack and static data. */
  constructor(readonly base: number) {
    this.memory = new WebAssembly.Memory({ initial: base / PAGE_BYTES + 1 });
  }

  /** The first byte above every resident. */
  get top(): number {
    return this.residents.at(-1)?.end ?? this.base;
  }

  /** The whole memory as values of one depth. It is good until the memory grows. */
  view(depth: Depth): TypedArray {
    if (!this.#views[depth]?.length)
      this.#views[depth] = new ARRAY_OF_DEPTH[depth](this.memory.buffer);
    return this.#views[depth];
  }

  /** Makes the memory at least `end` bytes long. */
  reserve(end: number): void {
    const missing = end - this.view(0).length;
    if (missing <= 0) return;
    try {
      this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    } catch (cause) {
      throw new Error('out of memory', { cause });
    }
  }

  /** Moves a storage into the first gap that holds it. */
  admit(storage: Storage, depth: Depth): void {
    const bytes = aligned(storage.elements.byteLength);
    let start = this.base;
    let index = 0;
    while (index < this.residents.length && this.residents[index].start - start < bytes) {
      start = this.residents[index++].end;
    }
    this.reserve(start + bytes);
    if (storage.lease !== 'blank') {
      this.view(depth).set(storage.elements, start / storage.elements.BYTES_PER_ELEMENT);
    }
    const resident = new Resident(this, storage, depth, start, start + bytes);
    this.residents.splice(index, 0, resident);
    storage.holder = resident;
    storage.lease = 'kept';
  }
}

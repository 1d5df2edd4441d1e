/** One topic's WebAssembly module, running. Its other side is native/bindings/wasm/module.cc. */
import { Catalogue } from './catalogue.js';
import type { WasmMemory } from './wasm-memory.js';

interface ModuleExports {
  start(heap: number): number;
  bind(index: number): number;
  invoke(kernel: number, frame: number, frameLength: number, base: number, heap: number): number;
}

export class WasmInstance {
  readonly exports: ModuleExports;
  readonly catalogue: Catalogue;
  /** The address of the address and size of the last list that the module returned. */
  readonly #returned: number;

  constructor(
    module: WebAssembly.Module,
    private readonly heap: WasmMemory,
  ) {
    const fail = (reason: number, length: number): never => {
      throw new Error(new TextDecoder().decode(this.#bytes(reason, length)));
    };
    const { exports } = new WebAssembly.Instance(module, { env: { memory: heap.memory, fail } });
    this.exports = exports as unknown as ModuleExports;
    this.#returned = this.exports.start(heap.top);
    this.catalogue = new Catalogue('@cv/wasm', new TextDecoder().decode(this.returnedList()));
  }

  /** A copy of the last list that the module returned. */
  returnedList(): ArrayBuffer {
    const [address, size] = new Uint32Array(this.heap.memory.buffer, this.#returned, 2);
    return this.#bytes(address, size);
  }

  #bytes(address: number, length: number): ArrayBuffer {
    return this.heap.memory.buffer.slice(address, address + length);
  }
}

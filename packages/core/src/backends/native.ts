/** The backend over the Node addon, which works on JavaScript's own memory. */
import type { Addon } from '@cv/native';
import { loadAddon } from '#platform';
import type { Mat } from '../mat/mat.js';
import { allocateElements, hostElements } from '../mat/storage.js';
import { ARRAY_OF_DEPTH, type TypedArray } from '../mat/types.js';
import {
  type Backend,
  type KernelImplementation,
  type KernelInfo,
  requireInterface,
} from '../registry/backend.js';
import { LIST_OF_RESULT } from '../registry/signature.js';
import { Catalogue } from './catalogue.js';
import {
  accessesOf,
  FRAME_LENGTH,
  hasEvenRows,
  kernelError,
  OFFSET,
  type Placer,
  READS,
  REGION,
  STEP,
  WRITES,
  writeFrame,
} from './frame.js';
import { NativeQueue } from './native-queue.js';
import { pack, rowBytes, unpack } from './packing.js';

/**
 * V8 keeps a typed array of up to 64 bytes inside its heap, and moving one out for an addon costs
 * more than a whole call. Such arrays travel behind the frame, in the same buffer.
 */
const TINY_BYTES = 64;
const MAX_TINY = 32;
const FRAME_BYTES = FRAME_LENGTH * Float64Array.BYTES_PER_ELEMENT;

/** The buffers of the call that is being made. */
class Arguments implements Placer {
  readonly frame = new Float64Array(new ArrayBuffer(FRAME_BYTES + MAX_TINY * TINY_BYTES));
  /** The frame, then the memory of each matrix. */
  regions: TypedArray[] = [];
  readonly #tinyViews = ARRAY_OF_DEPTH.map((Kind) => new Kind(this.frame.buffer));
  #tinyCount = 0;
  /** Outputs that the kernel writes elsewhere, with the array and position that hold them. */
  #detours: [mat: Mat, array: TypedArray, at: number][] = [];

  place(mat: Mat, access: number, header: number): void {
    const elements = hostElements(mat.storage);
    const isTiny = elements.length * mat.elemSize1() <= TINY_BYTES && elements.length > 0;
    if (isTiny) {
      const offset = FRAME_BYTES + TINY_BYTES * this.#tinyCount++;
      this.#detour(mat, access, header, this.#tinyViews[mat.depth], offset);
    } else if (hasEvenRows(mat)) {
      this.frame[header + REGION] = this.regions.push(elements) - 1;
    } else {
      const packed = allocateElements('kernel', mat.depth, mat.total() * mat.channels, false);
      this.frame[header + REGION] = this.regions.push(packed) - 1;
      this.#detour(mat, access, header, packed, 0);
    }
  }

  #detour(mat: Mat, access: number, header: number, array: TypedArray, offset: number): void {
    const at = offset / mat.elemSize1();
    if (access & READS) pack(mat, array, at);
    if (access & WRITES) this.#detours.push([mat, array, at]);
    this.frame[header + STEP] = rowBytes(mat);
    this.frame[header + OFFSET] = offset;
  }

  writeBack(): void {
    for (const [mat, array, at] of this.#detours) unpack(array, at, mat);
  }

  /** Lets go of the last call's memory. */
  reset(): void {
    this.regions = [this.frame];
    this.#tinyCount = 0;
    if (this.#detours.length > 0) this.#detours = [];
  }
}

/** The native backend, with the addon that it drives. */
export interface NativeBackend extends Backend {
  readonly addon: Addon;
}

function createBackend(addon: Addon): NativeBackend {
  requireInterface('@cv/native', addon.kernelInterface);
  const catalogue = new Catalogue('@cv/native', addon.kernels);
  const call = new Arguments();
  call.reset();

  function bind(kernel: KernelInfo): KernelImplementation | undefined {
    const index = catalogue.find(kernel);
    if (index < 0) return undefined;
    const invoke = addon.bind(index);
    const accesses = accessesOf(kernel);
    const List = LIST_OF_RESULT[kernel.result];
    return {
      run(args) {
        // Releasing may run other kernels, so it comes before the shared frame is touched.
        for (let i = 0; i < accesses.length; i++) {
          if (accesses[i] !== 0) (args[i] as Mat | null)?.storage.holder?.release(true);
        }
        try {
          writeFrame(call.frame, accesses, args, call);
          const result = invoke(...call.regions);
          call.writeBack();
          return List ? new List(result as ArrayBuffer) : (result as number | undefined);
        } catch (cause) {
          throw kernelError(kernel, cause);
        } finally {
          call.reset();
        }
      },
    };
  }

  const openQueue = () => new NativeQueue(addon, catalogue);
  return { name: 'native', kernelInterface: addon.kernelInterface, addon, bind, openQueue };
}

let loaded: NativeBackend | string | undefined;

/** The native backend, or the reason why there is none. */
export function nativeBackend(): NativeBackend | string {
  if (loaded === undefined) {
    const addon = loadAddon();
    loaded = typeof addon === 'string' ? addon : createBackend(addon);
  }
  return loaded;
}

/** The frame and buffers of the native call that is being made. */
import type { Mat } from '../mat/mat.js';
import { allocateElements } from '../mat/storage.js';
import { ARRAY_OF_DEPTH, type TypedArray } from '../mat/types.js';
import {
  FRAME_LENGTH,
  hasEvenRows,
  OFFSET,
  type Placer,
  READS,
  REGION,
  STEP,
  WRITES,
} from './frame.js';
import { pack, rowBytes, unpack } from './packing.js';

/**
 * V8 keeps a typed array of up to 64 bytes inside its heap, and moving one out for an addon costs
 * more than a whole call. Such arrays travel in slots behind the frame, in the same buffer.
 */
const SLOT_BYTES = 64;
const SLOTS = 32;
const FRAME_BYTES = FRAME_LENGTH * Float64Array.BYTES_PER_ELEMENT;

export class NativeArguments implements Placer {
  readonly frame = new Float64Array(new ArrayBuffer(FRAME_BYTES + SLOTS * SLOT_BYTES));
  /** The frame, then the memory of each matrix that is not in a slot. */
  readonly regions: TypedArray[] = [this.frame];
  /** By slot and depth, the view of it that was last needed. */
  readonly #slotViews = new Array<TypedArray | undefined>(SLOTS * ARRAY_OF_DEPTH.length).fill(
    undefined,
  );
  #slotsUsed = 0;
  /** The outputs that the kernel writes elsewhere, and the packed arrays that it writes. */
  readonly #outputs: Mat[] = [];
  readonly #standIns: TypedArray[] = [];

  place(mat: Mat, access: number, header: number): void {
    const { frame } = this;
    const { elements } = mat.storage;
    const length = frame[header] * frame[header + 1] * mat.channels;
    let standIn: TypedArray;
    if (length === elements.length && length * mat.elemSize1() <= SLOT_BYTES) {
      frame[header + OFFSET] = FRAME_BYTES + SLOT_BYTES * this.#slotsUsed;
      standIn = this.#nextSlot(mat, length);
      if (access & READS) standIn.set(elements);
    } else if (hasEvenRows(mat)) {
      frame[header + REGION] = this.regions.push(elements) - 1;
      return;
    } else {
      standIn = allocateElements('kernel', mat.depth, length, false);
      frame[header + STEP] = rowBytes(mat);
      frame[header + REGION] = this.regions.push(standIn) - 1;
      frame[header + OFFSET] = 0;
      if (access & READS) pack(mat, standIn, 0);
    }
    if (access & WRITES) {
      this.#outputs.push(mat);
      this.#standIns.push(standIn);
    }
  }

  writeBack(): void {
    for (let i = 0; i < this.#outputs.length; i++) {
      const { elements } = this.#outputs[i].storage;
      if (this.#standIns[i].length === elements.length) elements.set(this.#standIns[i]);
      else unpack(this.#standIns[i], 0, this.#outputs[i]);
    }
  }

  /** Lets go of the last call's memory. Popping keeps the lists' capacity, and setting `length` does not. */
  reset(): void {
    while (this.regions.length > 1) this.regions.pop();
    while (this.#outputs.pop()) this.#standIns.pop();
    this.#slotsUsed = 0;
  }

  #nextSlot({ depth }: Mat, length: number): TypedArray {
    const slot = this.#slotsUsed++;
    const key = slot * ARRAY_OF_DEPTH.length + depth;
    let view = this.#slotViews[key];
    if (view?.length !== length) {
      view = new ARRAY_OF_DEPTH[depth](this.frame.buffer, FRAME_BYTES + SLOT_BYTES * slot, length);
      this.#slotViews[key] = view;
    }
    return view;
  }
}

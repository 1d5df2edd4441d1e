/** The hash table under a SparseMat: three typed arrays, and no object for any element. */
import { allocateElements } from '../mat/storage.js';
import { CV_32S } from '../mat/type-names.js';
import { channelsOf, type Depth, depthOf, type TypedArray } from '../mat/types.js';

/** In place of a slot, for an index that is not stored. */
export const ABSENT = -1;
const FIRST_CAPACITY = 8;

/** A 31-bit hash of `dims` numbers from `start` on, mixed as in Austin Appleby's MurmurHash3. */
export function hashIndex(index: ArrayLike<number>, start: number, dims: number): number {
  let hash = 0;
  for (let i = 0; i < dims; i++) {
    hash = Math.imul(hash ^ index[start + i], 0x85ebca6b);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) & 0x7fffffff;
}

const integers = (length: number, zeroed: boolean): Int32Array =>
  allocateElements('SparseMat', CV_32S, length, zeroed) as Int32Array;

/**
 * An element keeps its slot until it is erased, which is what makes erasing safe while iterating.
 * Slots are found by linear probing of buckets, of which at most half are taken.
 */
export class SparseTable {
  readonly dims: number;
  readonly depth: Depth;
  readonly channels: number;
  /** `dims` numbers for each slot. In a free slot the first is negative, and links to the next. */
  declare indices: Int32Array;
  /** `channels` values for each slot. */
  declare values: TypedArray;
  /** The slots that have ever been taken. */
  declare used: number;
  declare count: number;
  /** 0, or slot + 1 under the hash's upper bits, which spare most comparisons of indices. */
  #buckets!: Int32Array;
  #firstFree = ABSENT;

  constructor(
    readonly shape: readonly number[],
    readonly type: number,
  ) {
    this.dims = shape.length;
    this.depth = depthOf(type);
    this.channels = channelsOf(type);
    this.clear();
  }

  clear(): void {
    this.indices = integers(FIRST_CAPACITY * this.dims, false);
    this.values = this.#allocateValues(FIRST_CAPACITY);
    this.#buckets = integers(2 * FIRST_CAPACITY, true);
    this.#firstFree = ABSENT;
    this.used = 0;
    this.count = 0;
  }

  /** A table of `type` with the same indices in the same slots, and values yet to be written. */
  withSameIndices(type: number): SparseTable {
    const table = new SparseTable(this.shape, type);
    table.indices = this.indices.slice();
    table.values = table.#allocateValues(this.#buckets.length / 2);
    table.#buckets = this.#buckets.slice();
    table.#firstFree = this.#firstFree;
    table.used = this.used;
    table.count = this.count;
    return table;
  }

  isTaken(slot: number): boolean {
    return this.indices[slot * this.dims] >= 0;
  }

  indexAt(slot: number): number[] {
    const index = new Array<number>(this.dims);
    for (let i = 0; i < index.length; i++) index[i] = this.indices[slot * this.dims + i];
    return index;
  }

  /** The slot of `index`, or ABSENT. */
  find(index: ArrayLike<number>, hash: number): number {
    const { indices, dims } = this;
    const buckets = this.#buckets;
    const mask = buckets.length - 1;
    for (let at = hash & mask; buckets[at] !== 0; at = (at + 1) & mask) {
      if (((buckets[at] ^ hash) & ~mask) !== 0) continue;
      const slot = (buckets[at] & mask) - 1;
      let same = 0;
      while (same < dims && indices[slot * dims + same] === index[same]) same++;
      if (same === dims) return slot;
    }
    return ABSENT;
  }

  /** Gives a slot to an index that has none. Its values are yet to be written. */
  insert(index: ArrayLike<number>, hash: number): number {
    const { dims } = this;
    let slot = this.#firstFree;
    if (slot !== ABSENT) {
      this.#firstFree = -2 - this.indices[slot * dims];
    } else {
      if (2 * this.used === this.#buckets.length) this.#grow();
      slot = this.used++;
    }
    for (let i = 0; i < dims; i++) this.indices[slot * dims + i] = index[i];
    this.#link(slot, hash);
    this.count++;
    return slot;
  }

  /** Frees a slot, and moves later buckets back into the gap (Knuth's Algorithm 6.4R). */
  erase(slot: number, hash: number): void {
    const { indices, dims } = this;
    const buckets = this.#buckets;
    const mask = buckets.length - 1;
    let gap = hash & mask;
    while ((buckets[gap] & mask) !== slot + 1) gap = (gap + 1) & mask;
    for (let at = (gap + 1) & mask; buckets[at] !== 0; at = (at + 1) & mask) {
      const home = hashIndex(indices, ((buckets[at] & mask) - 1) * dims, dims);
      if (((at - home) & mask) < ((at - gap) & mask)) continue;
      buckets[gap] = buckets[at];
      gap = at;
    }
    buckets[gap] = 0;
    indices[slot * dims] = -2 - this.#firstFree;
    this.#firstFree = slot;
    this.count--;
  }

  #link(slot: number, hash: number): void {
    const buckets = this.#buckets;
    const mask = buckets.length - 1;
    let at = hash & mask;
    while (buckets[at] !== 0) at = (at + 1) & mask;
    buckets[at] = (hash & ~mask) | (slot + 1);
  }

  #allocateValues(capacity: number): TypedArray {
    return allocateElements('SparseMat', this.depth, capacity * this.channels, false);
  }

  /** Doubles a table that has no free slot. If there is no memory for that, nothing changes. */
  #grow(): void {
    const { dims, used } = this;
    const indices = integers(2 * used * dims, false);
    const values = this.#allocateValues(2 * used);
    this.#buckets = integers(4 * used, true);
    indices.set(this.indices);
    values.set(this.values);
    this.indices = indices;
    this.values = values;
    for (let slot = 0; slot < used; slot++) this.#link(slot, hashIndex(indices, slot * dims, dims));
  }
}

/** Working memory for an operation that calls several kernels on the same data. */
import { extent, freshLayout, Layout, pixelBytes, product } from '../mat/layout.js';
import { Mat } from '../mat/mat.js';
import { type Storage, storageOver } from '../mat/storage.js';
import { ARRAY_OF_DEPTH, channelsOf, depthOf } from '../mat/types.js';

/**
 * Within a scope, a backend with memory of its own (WebAssembly, a device) holds on to these
 * matrices between kernels in place of copying them each time. Reading `mat.data` is always safe,
 * and fetches the contents; a typed array taken from it is good until the next kernel.
 */
export interface Scope {
  /** An uninitialised matrix that must not outlive the scope. Its memory is reused. */
  temporary(shape: readonly number[], type: number): Mat;
  /** Lets the backend hold on to `mat` until the scope ends, and returns it. */
  keep(mat: Mat): Mat;
}

/** Fresh pages cost more than most kernels, so temporaries come from one buffer, up to this size. */
const MAX_ARENA_BYTES = 64 * 2 ** 20;
const ALIGNMENT = 64;

let arena: ArrayBuffer | undefined;
let used = 0;
let wanted = 0;

function temporaryLayout(fn: string, shape: readonly number[], type: number): Layout {
  const start = used;
  used += Math.ceil((product(shape) * pixelBytes(type)) / ALIGNMENT) * ALIGNMENT;
  if (used <= MAX_ARENA_BYTES) wanted = Math.max(wanted, used);
  if (!arena || used > arena.byteLength) return freshLayout(fn, shape, type, false);
  const elements = new ARRAY_OF_DEPTH[depthOf(type)](
    arena,
    start,
    product(shape) * channelsOf(type),
  );
  return new Layout(storageOver(elements), 0, type, shape);
}

/** Runs `body`, which must be synchronous, with a scope. Scopes nest. */
export function withScope<T>(fn: string, body: (scope: Scope) => T): T {
  if (used === 0 && wanted > (arena?.byteLength ?? 0)) arena = new ArrayBuffer(wanted);
  const mark = used;
  const kept: Storage[] = [];
  const temporaries: Storage[] = [];
  try {
    return body({
      temporary(shape, type) {
        const mat = new Mat(temporaryLayout(fn, shape, type));
        mat.storage.lease = 'blank';
        temporaries.push(mat.storage);
        return mat;
      },
      keep(mat) {
        // A storage is held whole, which does not pay for a small view of a large one.
        if (!mat.storage.lease && 2 * extent(mat) >= mat.storage.elements.byteLength) {
          mat.storage.lease = 'kept';
          kept.push(mat.storage);
        }
        return mat;
      },
    });
  } finally {
    endLeases(kept, true);
    endLeases(temporaries, false);
    used = mark;
  }
}

function endLeases(storages: readonly Storage[], writeBack: boolean): void {
  for (const storage of storages) {
    storage.lease = undefined;
    storage.holder?.release(writeBack);
    storage.replica?.endLease(writeBack);
  }
}

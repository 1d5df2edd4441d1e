/** Freeing a UMat's memory before the garbage collector does. */
import { Layout, type Placement } from './layout.js';
import { hostElements, RELEASED, type Storage, storageOver } from './storage.js';

/** The storages that a plain Mat may be looking at. Releasing a UMat leaves them on the host. */
const shared = /* @__PURE__ */ new WeakSet<Storage>();

export function markShared(storage: Storage): void {
  shared.add(storage);
}

export function releaseStorage(storage: Storage): void {
  if (shared.has(storage)) {
    hostElements(storage);
    storage.replica?.free();
  } else {
    storage.holder?.release(false);
    storage.replica?.free();
    storage.elements = RELEASED;
  }
}

/** The layout of a released matrix, which still tells its shape and type. */
export function releasedLayout({ type, shape }: Placement): Layout {
  return new Layout(storageOver(RELEASED), 0, type, shape);
}

import { checkInteger } from '../errors/arguments.js';
import { activeAddon } from './active-addon.js';

const MAX_THREADS = 1024;

/**
 * Sets how many threads a kernel may use, for the whole process. 0 and 1 keep all work on the
 * calling thread; -1 restores the default, one for each core. Results do not depend
 * on it. WebAssembly always uses one thread.
 */
export function setNumThreads(count: number): void {
  checkInteger('setNumThreads', 'count', count, -1, MAX_THREADS);
  const addon = activeAddon();
  addon?.setThreads(count < 0 ? addon.defaultThreads : count);
}

/** How many threads a kernel may use. */
export function getNumThreads(): number {
  return activeAddon()?.getThreads() ?? 1;
}

import { nativeBackend } from '../backends/native.js';
import { KERNEL_INTERFACE } from '../registry/backend.js';
import { backends } from '../registry/registry.js';
import { activeAddon } from './active-addon.js';

/** A few lines for people and bug reports: the backends in use, the CPU level and the threads. */
export function getBuildInformation(): string {
  const addon = activeAddon();
  const native = addon ? undefined : nativeBackend();
  const unused = typeof native === 'string' ? native : 'CV_BACKEND is wasm';
  return [
    `Backends: ${backends()
      .map(({ name }) => name)
      .join(', ')}`,
    `Native: ${addon ? addon.level : `not in use (${unused})`}`,
    `Threads: ${addon?.getThreads() ?? 1}`,
    `Kernel interface: ${KERNEL_INTERFACE}`,
  ].join('\n');
}

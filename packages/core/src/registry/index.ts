export {
  type Backend,
  KERNEL_INTERFACE,
  type KernelImplementation,
  type KernelInfo,
} from './backend.js';
export { type KernelEvent, onKernel } from './listeners.js';
export { registerBackend } from './registry.js';
export type { KernelArgument, KernelResult } from './signature.js';

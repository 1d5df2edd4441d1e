import { argumentError } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';

/** One finished kernel call. */
export interface KernelEvent {
  kernel: string;
  /** `native`, `wasm`, or the name of a registered backend. */
  backend: string;
  milliseconds: number;
}

export const listeners = new Set<(event: KernelEvent) => void>();

/**
 * Calls `listener` after each kernel, to show where work runs and what it costs.
 *
 * @returns A function that removes the listener.
 */
export function onKernel(listener: (event: KernelEvent) => void): () => void {
  if (typeof listener !== 'function') {
    throw argumentError('onKernel', 'listener', 'a function', describe(listener));
  }
  const entry = (event: KernelEvent): void => listener(event);
  listeners.add(entry);
  return () => void listeners.delete(entry);
}

export function report(event: KernelEvent): void {
  for (const listener of listeners) listener(event);
}

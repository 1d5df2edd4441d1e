import type { WasmTopic } from '@cv/wasm';
import { CvError } from '../errors/cv-error.js';
import type { KernelArgument, KernelResult, Parameter, ResultKind } from './signature.js';

/**
 * The version of the way that kernels are called. It changes when the meaning of an existing
 * kernel's arguments does, and a backend built for another version is refused.
 */
export const KERNEL_INTERFACE = 1;

/** A kernel as a backend sees it. */
export interface KernelInfo {
  /** Unique among all packages, such as `resizeLinear`. */
  readonly name: string;
  /** Each argument's kind and name, such as `'in src'`, `'out dst'` or `'double scale'`. */
  readonly parameters: readonly Parameter[];
  /** The kind of value that it returns. */
  readonly result: ResultKind;
  /** @internal */
  readonly topic: WasmTopic;
}

/** One backend's implementation of one kernel. */
export interface KernelImplementation {
  /** Whether it takes this call; if not, the next backend is asked. Default: it takes all. */
  accepts?(args: readonly KernelArgument[]): boolean;
  /** Does the work. Outputs come allocated, and every element of an `out` must be written. */
  run(args: readonly KernelArgument[]): KernelResult;
}

/** Something that runs kernels. */
export interface Backend {
  /** The name that `onKernel` reports. */
  readonly name: string;
  /** The {@link KERNEL_INTERFACE} that it was written for. */
  readonly kernelInterface: number;
  /** Its implementation of `kernel`, if it has one. Asked when the kernel is first used. */
  bind(kernel: KernelInfo): KernelImplementation | undefined;
  /** @internal Without this, a stream's kernels run on the calling thread. */
  openQueue?(): KernelQueue;
}

/** Runs kernels in order, away from the event loop, on its own copies of their matrices. */
export interface KernelQueue {
  submit(kernel: KernelInfo, args: readonly KernelArgument[]): void;
  /** Whether everything submitted has run. */
  idle(): boolean;
  /** Resolves at a moment when it is idle. */
  whenIdle(): Promise<void>;
  /** Blocks until it is idle, writes the results to their matrices, and throws the first failure. */
  finish(): void;
}

export function requireInterface(what: string, kernelInterface: unknown): void {
  if (kernelInterface === KERNEL_INTERFACE) return;
  throw new CvError(
    'INCOMPATIBLE_BACKEND',
    `${what} was built for kernel interface ${kernelInterface}, but this @cv/core needs ` +
      `${KERNEL_INTERFACE}; update the @cv packages together`,
  );
}

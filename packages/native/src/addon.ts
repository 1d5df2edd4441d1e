/** What a binary exports. It is for @cv/core, which turns it into a backend. */
export interface Addon {
  /** The version of the calling convention that it was built for. */
  readonly kernelInterface: number;
  /** The CPU level that it was built for, such as `x86-64-v3`. */
  readonly level: string;
  /** A line for each kernel: its name, then the kinds of its result and parameters. */
  readonly kernels: string;
  /** The number of threads that it starts with, one for each core. */
  readonly defaultThreads: number;
  /** The kernel on a line of `kernels`. It takes a frame, then the buffers that the frame names. */
  bind(index: number): (...regions: ArrayBufferView[]) => undefined | number | ArrayBuffer;
  getThreads(): number;
  setThreads(count: number): void;
  /** Tells the system that a new, large buffer is about to be filled. */
  adviseLarge(buffer: ArrayBufferView): void;
  readonly Queue: new () => AddonQueue;
}

/** Kernels that run in order on another thread, over blocks of memory that the queue owns. */
export interface AddonQueue {
  /** Makes a block as long as `array`, with its contents if `copies`, and returns its number. */
  hold(array: ArrayBufferView, copies: boolean): number;
  /** Copies a block into `array`, unless their lengths differ. */
  fetch(block: number, array: ArrayBufferView): void;
  /** Frees a block once no queued kernel needs it. */
  drop(block: number): void;
  /** Queues a kernel. If that starts a thread, gives a promise of the moment that it stops. */
  submit(kernel: number, frame: Float64Array, blocks: readonly number[]): Promise<void> | undefined;
  /** Whether every kernel has run. */
  idle(): boolean;
  /** Blocks until then. Gives the time of each kernel up to the first that failed, and its reason. */
  finish(): { milliseconds: Float64Array; failure?: string };
}

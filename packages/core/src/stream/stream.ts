import { accessesOf, hasEvenRows, WRITES } from '../backends/frame.js';
import { argumentError } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import { requireAttached } from '../mat/elements.js';
import type { Mat } from '../mat/mat.js';
import type { Holder, Storage } from '../mat/storage.js';
import type { Backend, KernelQueue } from '../registry/backend.js';
import type { Kernel } from '../registry/kernel.js';
import type { KernelArgument } from '../registry/signature.js';

/** The options of an operation that can be queued. */
export interface StreamOptions {
  /** Queues the work. The result is ready after `await stream.waitForCompletion()`. */
  stream?: Stream | null;
}

type Call = { kernel: Kernel; args: readonly KernelArgument[] };
type Step = Call | (() => void);

/**
 * Runs operations in order without blocking the event loop: pass it as `{ stream }`, then await
 * {@link waitForCompletion}. Using a result sooner is safe, and blocks until it is ready.
 *
 * The native backend runs the queue on another thread, on copies of its matrices, and a device on a
 * queue of its own. WebAssembly runs it on the calling thread.
 */
export class Stream {
  /** Steps that no backend has been given yet. The first, if any, is a callback. */
  readonly #waiting: Step[] = [];
  readonly #queues = new Map<Backend, KernelQueue>();
  /** The queue that has work, or results that have not been collected. */
  #active: KernelQueue | undefined;
  readonly #held = new Set<Storage>();
  readonly #holder: Holder = { release: () => this.#drain() };
  #advancing = false;
  #driving: Promise<void> | undefined;
  #failure: { error: unknown } | undefined;

  /**
   * Resolves when everything queued has run. Rejects with the first error among it; the steps that
   * followed that one are skipped, and the stream can then be used again.
   */
  async waitForCompletion(): Promise<void> {
    while (this.#driving) await this.#driving;
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure.error;
  }

  /** Whether everything queued has run. It never blocks. */
  queryIfComplete(): boolean {
    this.#advance(false);
    return !this.#active && this.#waiting.length === 0;
  }

  /** Calls `callback` once what was queued before it is ready, and before what follows it starts. */
  enqueueHostCallback(callback: () => void): void {
    if (typeof callback !== 'function') {
      throw argumentError(
        'Stream.enqueueHostCallback',
        'callback',
        'a function',
        describe(callback),
      );
    }
    this.#waiting.push(callback);
    this.#driving ??= this.#drive();
  }

  /** @internal */
  enqueue(call: Call): void {
    const accesses = accessesOf(call.kernel);
    const waits = this.#waiting.length > 0;
    for (const [mat, i] of matricesOf(call)) {
      const { storage } = mat;
      if (storage.holder !== this.#holder) storage.holder?.release(true);
      // An input needs no holding if it is copied, or used, at once.
      if (waits || accesses[i] & WRITES) {
        storage.holder = this.#holder;
        this.#held.add(storage);
      }
    }
    if (waits) this.#waiting.push(call);
    else this.#exclusively(() => this.#start(call));
    this.#driving ??= this.#drive();
  }

  async #drive(): Promise<void> {
    do {
      await this.#active?.whenIdle();
      this.#advance(false);
    } while (this.#active || this.#waiting.length > 0);
    this.#driving = undefined;
  }

  #drain(): void {
    this.#advance(true);
  }

  /** Takes every step that can be taken now or, if `blocking`, all of them. */
  #advance(blocking: boolean): void {
    if (this.#advancing) return;
    this.#exclusively(() => {
      for (;;) {
        const next = this.#waiting[0];
        if (typeof next === 'object') {
          this.#start(this.#waiting.shift() as Call);
          continue;
        }
        if (!blocking && this.#active?.idle() === false) return;
        this.#collect();
        if (!next) break;
        this.#waiting.shift();
        this.#attempt(next);
      }
      for (const storage of this.#held) storage.holder = undefined;
      this.#held.clear();
    });
  }

  /** While the stream itself is at work, its matrices are up to date for whoever it calls. */
  #exclusively(work: () => void): void {
    const outer = this.#advancing;
    this.#advancing = true;
    try {
      work();
    } finally {
      this.#advancing = outer;
    }
  }

  #start(call: Call): void {
    this.#attempt(() => {
      const { kernel, args } = call;
      const matrices = matricesOf(call).map(([mat]) => mat);
      for (const mat of matrices) requireAttached(kernel.name, 'a queued matrix', mat);
      const binding = kernel.choose(args);
      const queue = matrices.every(hasEvenRows) ? this.#queueOf(binding.backend) : undefined;
      if (queue !== this.#active) this.#collect();
      if (this.#failure) return;
      this.#active = queue;
      if (queue) queue.submit(kernel, args);
      else kernel.runOn(binding, args);
    });
  }

  #queueOf(backend: Backend): KernelQueue | undefined {
    const queue = this.#queues.get(backend) ?? backend.openQueue?.();
    if (queue) this.#queues.set(backend, queue);
    return queue;
  }

  #collect(): void {
    const queue = this.#active;
    this.#active = undefined;
    try {
      queue?.finish();
    } catch (error) {
      this.#failure ??= { error };
    }
  }

  #attempt(step: () => void): void {
    if (this.#failure) return;
    try {
      step();
    } catch (error) {
      this.#failure = { error };
    }
  }
}

function matricesOf({ kernel, args }: Call): [mat: Mat, index: number][] {
  return accessesOf(kernel).flatMap<[Mat, number]>((access, i) =>
    access && args[i] ? [[args[i] as Mat, i]] : [],
  );
}

export function enqueueKernel(
  stream: unknown,
  kernel: Kernel,
  args: readonly KernelArgument[],
): void {
  if (!(stream instanceof Stream))
    throw argumentError(kernel.name, 'stream', 'a Stream', describe(stream));
  stream.enqueue({ kernel, args });
}

import { createRequire } from 'node:module';
import { getNumThreads, Mat, setNumThreads } from '@cv/core';
import { imencode } from '@cv/imgcodecs';
import { Piscina } from 'piscina';
import { Failure } from '../output/failure.js';
import { failedWith, type Job, type Outcome, type Runner, type Task } from './job.js';
import { Slots } from './slots.js';
import { filesOf } from './task.js';

/** The least time, in seconds, that a thread gets to start and to read what the inputs share. */
const START_SECONDS = 60;

/** Runs jobs on threads of this process. One that ends or overruns is replaced. */
export class Pool implements Runner {
  readonly capacity: number;
  readonly #threads: Piscina;
  /** Jobs wait here and not in Piscina, so that their time counts from when they start. */
  readonly #slots: Slots;
  readonly #filename = createRequire(import.meta.url).resolve('#batch-thread');
  readonly #kernelThreads = getNumThreads();

  /** `warn` hears of errors that a script throws between jobs. */
  static async start(workers: number, warn: (message: string) => void): Promise<Pool> {
    // sharp's libraries are unloaded with the last thread that has them, which they do not survive.
    await imencode('.png', Mat.zeros([1, 1])).catch(() => {});
    return new Pool(workers, warn);
  }

  private constructor(workers: number, warn: (message: string) => void) {
    // Whole images divide better among the cores than their kernels do.
    setNumThreads(1);
    this.capacity = 2 * workers;
    this.#slots = new Slots(workers);
    this.#threads = new Piscina({
      minThreads: 0,
      maxThreads: workers,
      idleTimeout: Number.POSITIVE_INFINITY,
      // A thread that waits on atomics runs no finalizers, which are what frees decoded images.
      atomics: 'disabled',
      recordTiming: false,
      execArgv: [],
    });
    this.#threads.on('error', (cause) => warn(`a script failed late: ${failedWith(cause).error}`));
  }

  /** Throws if no input could succeed, as when the script does not load. */
  async check(task: Task): Promise<void> {
    const outcome = await this.#call('check', task, START_SECONDS);
    if (!('error' in outcome)) return;
    const unnamed = filesOf(task).find(({ path }) => !outcome.error.includes(path));
    throw new Failure(unnamed ? `${unnamed.path}: ${outcome.error}` : outcome.error);
  }

  run(job: Job): Promise<Outcome> {
    return this.#call('run', job, job.timeout);
  }

  async close(): Promise<void> {
    await this.#threads.destroy();
    setNumThreads(this.#kernelThreads);
  }

  #call(name: 'check' | 'run', request: Task | Job, seconds: number): Promise<Outcome> {
    return this.#slots.run(async () => {
      const overrun = new AbortController();
      const timer = setTimeout(() => overrun.abort(), 1000 * seconds);
      const options = { filename: this.#filename, name, signal: overrun.signal };
      try {
        return await this.#threads.run(request, options);
      } catch (cause) {
        if (overrun.signal.aborted) return { error: `batch: stopped after ${seconds} s` };
        return { error: `batch: its thread ended: ${failedWith(cause).error}` };
      } finally {
        clearTimeout(timer);
      }
    });
  }
}

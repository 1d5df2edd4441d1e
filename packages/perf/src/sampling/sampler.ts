import { CvError } from '@cv/core';
import { waitUntilIdle } from '../peers/idle.js';
import type { Peer } from '../peers/peer.js';
import { type Clock, type Plan, type Series, schedule, type Turn } from './schedule.js';

/** A function to call in this process, or a peer that times itself. */
export type Side = (() => unknown) | Peer;

/** The last value that the test's own body gave, and the samples of every side. */
export interface Sampled {
  value: unknown;
  series: Series[];
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** Carries out the turns of a schedule. */
export class Sampler {
  readonly #sides: readonly Side[];
  readonly #clock: Clock;
  /** Keeping each result also keeps the JIT from removing the call. */
  readonly #values: unknown[] = [];

  constructor(sides: readonly Side[], clock: Clock) {
    this.#sides = sides;
    this.#clock = clock;
  }

  /** Samples every side. The first call of side 0 shows whether to do so asynchronously. */
  run(plan: Plan): Sampled | Promise<Sampled> {
    const first = this.#time(0, 1);
    if (isPromise(this.#values[0])) return this.#runAsync(plan);
    const turns = schedule(plan, this.#sides.length, first);
    let next = turns.next();
    while (!next.done) next = turns.next(this.take(next.value));
    return { value: this.#values[0], series: next.value };
  }

  /** Takes one turn, and gives its milliseconds. */
  take({ side, calls, leadIn }: Turn): number {
    const subject = this.#sides[side];
    this.settle();
    if (typeof subject !== 'function') return subject.time(calls, leadIn);
    if (leadIn > 0) this.#time(side, leadIn);
    const milliseconds = this.#time(side, calls);
    if (!isPromise(this.#values[side])) return milliseconds;
    throw new CvError('BAD_ARGUMENT', 'peer: an asynchronous peer needs an asynchronous cycle');
  }

  /** Waits until the threads of the previous side have stopped spinning. */
  settle(): void {
    if (this.#sides.length > 1) waitUntilIdle(process.pid);
  }

  #time(side: number, calls: number): number {
    const body = this.#sides[side] as () => unknown;
    let value: unknown;
    const start = this.#clock();
    for (let i = 0; i < calls; i++) value = body();
    const milliseconds = this.#clock() - start;
    this.#values[side] = value;
    return milliseconds;
  }

  async #runAsync(plan: Plan): Promise<Sampled> {
    this.#values[0] = await this.#values[0];
    const turns = schedule(plan, this.#sides.length, this.#clock() - plan.start);
    let next = turns.next();
    while (!next.done) next = turns.next(await this.#takeAsync(next.value));
    return { value: this.#values[0], series: next.value };
  }

  async #takeAsync(turn: Turn): Promise<number> {
    const body = this.#sides[turn.side];
    if (typeof body !== 'function') return this.take(turn);
    this.settle();
    for (let i = 0; i < turn.leadIn; i++) await body();
    let value: unknown;
    const start = this.#clock();
    for (let i = 0; i < turn.calls; i++) {
      value = body();
      // A synchronous peer does not pay for an `await`.
      if (isPromise(value)) value = await value;
    }
    const milliseconds = this.#clock() - start;
    this.#values[turn.side] = value;
    return milliseconds;
  }
}

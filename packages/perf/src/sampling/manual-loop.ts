import { CvError } from '@cv/core';
import { Sampler, type Side } from './sampler.js';
import { type Clock, type Plan, type Schedule, type Series, schedule } from './schedule.js';

/** Sampling in which the test makes its own calls, between `start` and `stop`. */
export class ManualLoop {
  readonly #clock: Clock;
  readonly #turns: Schedule;
  readonly #peers: Sampler;
  #leadIn = 0;
  #started: number | undefined;
  /** What was timed in this iteration; undefined until the timer has stopped once. */
  #timed: number | undefined;

  constructor(plan: Plan, peers: readonly Side[]) {
    this.#clock = plan.clock;
    // No batches: the untimed part of an iteration may cost far more than the timed one.
    this.#turns = schedule({ ...plan, sampleTime: 0 }, peers.length + 1);
    // Side 0 is the loop's body, which the sampler is never asked to call.
    this.#peers = new Sampler([() => {}, ...peers], plan.clock);
    this.#turns.next();
  }

  start(): void {
    if (this.#started !== undefined) throw misuse('startTimer: the timer is already running');
    this.#started = this.#clock();
  }

  stop(): void {
    const now = this.#clock();
    if (this.#started === undefined) throw misuse('stopTimer: the timer is not running');
    this.#timed = (this.#timed ?? 0) + now - this.#started;
    this.#started = undefined;
  }

  /** Ends an iteration and gives the peers their turns. Gives the samples once there are enough. */
  advance(): Series[] | undefined {
    const timed = this.#timed;
    if (timed === undefined || this.#started !== undefined) {
      throw misuse('next: each iteration must call startTimer() and then stopTimer()');
    }
    this.#timed = undefined;
    if (this.#leadIn-- > 0) return undefined;
    let next = this.#turns.next(timed);
    while (!next.done && next.value.side !== 0)
      next = this.#turns.next(this.#peers.take(next.value));
    if (next.done) return next.value;
    this.#peers.settle();
    this.#leadIn = next.value.leadIn;
    return undefined;
  }
}

const misuse = (message: string): CvError => new CvError('BAD_STATE', message);

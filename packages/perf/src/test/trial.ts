import { CvError } from '@cv/core';
import { argumentError, checkPositive, describe } from '@cv/core/internal';
import type { Peer, PeerOptions } from '../peers/peer.js';
import { type Measurement, measurementOf, type NamedPeer } from '../run/results.js';
import { ManualLoop } from '../sampling/manual-loop.js';
import { isPromise, type Sampled, Sampler, type Side } from '../sampling/sampler.js';
import type { Clock, Plan, Series } from '../sampling/schedule.js';
import type { SanityCheck, SanityOptions } from '../sanity/sanity-check.js';
import type { PerfContext } from './context.js';
import { Declared } from './declarations.js';

export interface TrialSettings {
  clock: Clock;
  /** Seconds, for a test that declares no limit. */
  time: number;
  minSamples: number;
  sampleTime: number;
}

const misuse = (message: string): CvError => new CvError('BAD_STATE', message);

/** One run of one case. */
export class Trial implements PerfContext {
  readonly declare = new Declared();
  readonly #settings: TrialSettings;
  readonly #sanity: SanityCheck;
  readonly #peers: (NamedPeer & { rival: Side })[] = [];
  #began = false;
  #loop: ManualLoop | undefined;
  #series: Series[] | undefined;
  #sampling: PromiseLike<unknown> | undefined;
  #checked = false;

  constructor(settings: TrialSettings, sanity: SanityCheck) {
    this.#settings = settings;
    this.#sanity = sanity;
  }

  /** Runs a test's body, and gives what it measured. Throws if the body does, or leaves a step out. */
  async run(body: (t: PerfContext) => unknown): Promise<Measurement> {
    try {
      await body(this);
      return this.#finish();
    } finally {
      // Sampling that was never awaited would go on, and disturb the next test.
      await this.#sampling?.then(undefined, () => {});
    }
  }

  peer(name: string, rival: (() => unknown) | Peer, options: PeerOptions = {}): this {
    const { yardstick = false, scale = 1 } = options;
    if (this.#began) throw misuse('peer: peers must be named before sampling');
    if (typeof name !== 'string' || this.#peers.some((peer) => peer.name === name)) {
      throw argumentError('peer', 'name', 'text that no other peer has', describe(name));
    }
    if (typeof rival !== 'function' && typeof rival?.time !== 'function') {
      throw argumentError('peer', 'rival', 'a function or a Peer', describe(rival));
    }
    this.#peers.push({ name, rival, yardstick, scale: checkPositive('peer', 'scale', scale) });
    return this;
  }

  cycle<Result>(first: number | (() => Result), second?: () => Result): Result {
    const body = typeof first === 'number' ? second : first;
    if (typeof body !== 'function')
      throw argumentError('cycle', 'body', 'a function', describe(body));
    if (typeof first === 'number') this.declare.iterations(first);
    const sampler = new Sampler([body, ...this.#rivals()], this.#settings.clock);
    const sampled = sampler.run(this.#begin('cycle'));
    const finish = ({ value, series }: Sampled): unknown => {
      this.#series = series;
      return value;
    };
    if (!isPromise(sampled)) return finish(sampled) as Result;
    this.#sampling = sampled.then(finish);
    return this.#sampling as Result;
  }

  next(): boolean {
    if (!this.#loop) this.#loop = new ManualLoop(this.#begin('next'), this.#rivals());
    else this.#series ??= this.#loop.advance();
    return this.#series === undefined;
  }

  startTimer(): void {
    this.#runningLoop('startTimer').start();
  }

  stopTimer(): void {
    this.#runningLoop('stopTimer').stop();
  }

  sanityCheck(results: Readonly<Record<string, unknown>>, options: SanityOptions = {}): void {
    this.#sanity.check(results, options);
    this.#checked = true;
  }

  sanityCheckNothing(): void {
    this.#checked = true;
  }

  #finish(): Measurement {
    if (!this.#began) throw misuse('The test took no samples: it must call cycle() or next()');
    if (!this.#series) {
      const cause = this.#loop ? 'it left its loop early' : 'is an `await` missing before cycle()?';
      throw misuse(`The test ended before its sampling did: ${cause}`);
    }
    if (!this.#checked) {
      throw misuse(
        'The test has no sanity check: it must call sanityCheck() or sanityCheckNothing()',
      );
    }
    this.#sanity.commit();
    return measurementOf(this.#series, this.#peers, this.declare);
  }

  #rivals(): Side[] {
    return this.#peers.map(({ rival }) => rival);
  }

  #begin(fn: string): Plan {
    if (this.#began) throw misuse(`${fn}: a test samples only once`);
    this.#began = true;
    const { clock, time, minSamples, sampleTime } = this.#settings;
    const { count: iterations, seconds = time } = this.declare;
    return { clock, start: clock(), limit: 1000 * seconds, iterations, minSamples, sampleTime };
  }

  #runningLoop(fn: string): ManualLoop {
    if (this.#loop && !this.#series) return this.#loop;
    throw misuse(`${fn}: the timer works only inside \`while (t.next())\``);
  }
}

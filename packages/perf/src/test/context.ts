import type { Peer, PeerOptions } from '../peers/peer.js';
import type { SanityOptions } from '../sanity/sanity-check.js';
import type { Declarations } from './declarations.js';

/** What the body of a test works with. */
export interface PerfContext {
  /** The test's arrays and limits. Declare them before sampling. */
  readonly declare: Declarations;

  /**
   * Names a rival implementation, before sampling. It is sampled in turns with the test, within the
   * same time limit, and reported as a ratio: its median over the test's.
   */
  peer(name: string, rival: (() => unknown) | Peer, options?: PeerOptions): this;

  /** Samples `body`, and gives what its last call gave. If that is a promise, await it. */
  cycle<Result>(body: () => Result): Result;
  /** The same as `declare.iterations(iterations)` and then `cycle(body)`. */
  cycle<Result>(iterations: number, body: () => Result): Result;

  /** The condition of a manual loop, `while (t.next())`, in which only the timer's spans count. */
  next(): boolean;
  /** Starts the timed part of an iteration. Several spans in one iteration add up. */
  startTimer(): void;
  /** Ends the timed part of an iteration. */
  stopTimer(): void;

  /**
   * Compares named results with the baseline that `cv-perf run --record` stored: matrices, typed
   * arrays, numbers, keypoints, matches, and lists and objects of those. Throws at the first
   * difference, naming the element, and if there is no baseline.
   */
  sanityCheck(results: Readonly<Record<string, unknown>>, options?: SanityOptions): void;
  /** States that this test has no result worth checking. */
  sanityCheckNothing(): void;
}

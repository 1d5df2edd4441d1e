import { CvError } from '@cv/core';
import { argumentError, checkNumber, checkOptions, describe } from '@cv/core/internal';
import type { Baseline } from './baseline.js';
import { quantitiesOf } from './quantities.js';
import { differenceFrom, type Snapshot, snapshotOf, type Tolerance } from './snapshot.js';

/** How far a result may be from its baseline. */
export interface SanityOptions {
  /** The largest difference in any one value. Default: 0. */
  epsilon?: number;
  /** Makes `epsilon`, which must then be under 1, a share of the larger of the two values. */
  relative?: boolean;
}

const fn = 'sanityCheck';
const failure = (message: string): CvError => new CvError('BAD_STATE', `${fn}: ${message}`);

function readTolerance(options: SanityOptions): Tolerance {
  checkOptions(fn, options);
  const { epsilon = 0, relative = false } = options;
  checkNumber(fn, 'epsilon', epsilon, 0);
  if (relative && epsilon >= 1)
    throw argumentError(fn, 'a relative epsilon', 'under 1', describe(epsilon));
  return { epsilon, relative };
}

/** The sanity checks of one case, which either compare with a baseline or record into it. */
export class SanityCheck {
  readonly #names = new Set<string>();
  readonly #recorded: Snapshot[] = [];

  constructor(
    readonly title: string,
    readonly baseline: Baseline | undefined,
    readonly recording: boolean,
  ) {}

  check(results: Readonly<Record<string, unknown>>, options: SanityOptions): void {
    const tolerance = readTolerance(options);
    if (results?.constructor !== Object || Object.keys(results).length === 0) {
      throw argumentError(fn, 'results', 'named values, as in { dst }', describe(results));
    }
    if (!this.baseline) throw failure('a test that is in no test file needs the `baseline` option');
    const { path } = this.baseline;
    const expected = new Map(this.baseline.get(this.title)?.map((one) => [one.name, one]));
    for (const quantity of Object.entries(results).flatMap((entry) => quantitiesOf(...entry))) {
      const { name } = quantity;
      if (this.#names.has(name)) throw failure(`${name} was checked already`);
      this.#names.add(name);
      if (this.recording) {
        this.#recorded.push(snapshotOf(quantity));
        continue;
      }
      const snapshot = expected.get(name);
      if (!snapshot) throw failure(`${name} has no baseline in ${path}; record one with --record`);
      const difference = differenceFrom(snapshot, quantity, tolerance);
      if (difference) throw failure(difference);
    }
  }

  /** Called once the case has passed, so that a failed one records nothing. */
  commit(): void {
    if (this.#recorded.length > 0) this.baseline?.set(this.title, this.#recorded);
  }
}

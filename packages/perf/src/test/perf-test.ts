import { argumentError, describe } from '@cv/core/internal';
import { labelsOf } from '../params/labels.js';
import { readList } from '../params/lists.js';
import type { PerfContext } from './context.js';

/** One test with one set of parameters. */
export interface PerfCase {
  name: string;
  params: string[];
  body(t: PerfContext): unknown;
}

// On the global object, since a test file may load another copy of this package than the command.
const DECLARED = Symbol.for('@cv/perf/declared');
const shared = globalThis as { [DECLARED]?: PerfCase[] };

/** The cases that were declared since the last call. */
export function takeDeclared(): PerfCase[] {
  return shared[DECLARED]?.splice(0) ?? [];
}

/**
 * Declares a performance test, which `cv-perf run` runs. Its body samples once, with `t.cycle` or
 * `t.next`, and calls `t.sanityCheck` or `t.sanityCheckNothing`. It may be asynchronous.
 */
export function perfTest(name: string, body: (t: PerfContext) => unknown): void;
/** Declares a performance test that runs once for each of `params`. */
export function perfTest<Param>(
  name: string,
  params: Iterable<Param>,
  body: (t: PerfContext, param: Param) => unknown,
): void;
export function perfTest(name: string, ...rest: unknown[]): void {
  const fn = 'perfTest';
  const body = rest.at(-1);
  if (typeof name !== 'string' || name === '') {
    throw argumentError(fn, 'name', 'some text', describe(name));
  }
  if (typeof body !== 'function') throw argumentError(fn, 'body', 'a function', describe(body));
  shared[DECLARED] ??= [];
  const cases = shared[DECLARED];
  if (rest.length === 1) {
    cases.push({ name, params: [], body: (t) => body(t) });
    return;
  }
  for (const param of readList(fn, 'params', rest[0] as Iterable<unknown>)) {
    cases.push({ name, params: labelsOf(param), body: (t) => body(t, param) });
  }
}

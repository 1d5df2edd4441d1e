import { existsSync } from 'node:fs';
import { CV_64F, CvError, Mat } from '@cv/core';
import { readStorage, writeStorage } from '@cv/persistence';
import { DIGEST_PARTS, type Snapshot } from './snapshot.js';

const VERSION = 1;

type Fields = Record<string, unknown>;

/** The baseline of a test file lies beside it: `blur.perf.ts` has `blur.perf.baseline.yml`. */
export const baselinePathOf = (testFile: string): string =>
  testFile.replace(/(\.\w+)?$/, '.baseline.yml');

function stored(snapshot: Snapshot): Fields {
  const fields = Object.entries(snapshot).flatMap(([key, value]): [string, unknown][] => {
    if (typeof value === 'string') return [[key, value]];
    return value.length > 0 ? [[key, Mat.wrap(value, [1, value.length])]] : [];
  });
  return Object.fromEntries(fields);
}

/** A storage file of what each case's results were. It is read when first needed. */
export class Baseline {
  #cases: Map<string, Snapshot[]> | undefined;
  #changed = false;

  constructor(readonly path: string) {}

  get(title: string): Snapshot[] | undefined {
    return this.#load().get(title);
  }

  set(title: string, snapshots: Snapshot[]): void {
    this.#load().set(title, snapshots);
    this.#changed = true;
  }

  /** Writes the file if anything was set. Cases that did not run keep what they had. */
  save(): void {
    if (!this.#changed) return;
    const cases = [...this.#load()].map(([test, results]) => ({
      test,
      results: results.map(stored),
    }));
    writeStorage(this.path, { version: VERSION, cases });
  }

  #load(): Map<string, Snapshot[]> {
    this.#cases ??= existsSync(this.path) ? this.#read() : new Map();
    return this.#cases;
  }

  #read(): Map<string, Snapshot[]> {
    const { version, cases } = readStorage(this.path) as Fields;
    if (typeof version === 'number' && version > VERSION)
      throw this.#damaged('a later release wrote it');
    const entries = this.#records('cases', cases).map(({ test, results }) => {
      const snapshots = this.#records('results', results).map((fields) => this.#snapshot(fields));
      return [this.#text('test', test), snapshots] as const;
    });
    return new Map(entries);
  }

  #snapshot(fields: Fields): Snapshot {
    const numbers = (part: string): [string, Float64Array] => {
      const value = fields[part];
      if (value instanceof Mat) return [part, value.convertTo(CV_64F).data as Float64Array];
      if (value === undefined && part === 'values') return [part, new Float64Array()];
      throw this.#damaged(`"${part}" is not a matrix`);
    };
    const parts = DIGEST_PARTS.some((part) => part in fields) ? DIGEST_PARTS : ['values'];
    const [name, kind] = [this.#text('name', fields.name), this.#text('kind', fields.kind)];
    return { name, kind, ...Object.fromEntries(parts.map(numbers)) } as Snapshot;
  }

  #records(key: string, value: unknown): Fields[] {
    if (Array.isArray(value) && value.every((item) => item && typeof item === 'object'))
      return value;
    throw this.#damaged(`"${key}" is not a list of maps`);
  }

  #text(key: string, value: unknown): string {
    if (typeof value === 'string') return value;
    throw this.#damaged(`"${key}" is not text`);
  }

  #damaged(cause: string): CvError {
    return new CvError('BAD_FILE', `sanityCheck: cannot use ${this.path} as a baseline: ${cause}`);
  }
}

import { Mat } from '@cv/core';
import { describe, either, valuesOf } from '@cv/core/internal';
import { readStorage, type StorageRecord, type StorageValue } from '@cv/persistence';
import { Failure } from '../output/failure.js';

interface Entry {
  /** As the file spells it. */
  readonly key: string;
  readonly value: StorageValue;
}

/** `Camera_Matrix`, `cameraMatrix` and `camera.matrix` are one name. */
const plain = (key: string) => key.toLowerCase().replace(/[^a-z\d]/g, '');

function isRecord(value: unknown): value is StorageRecord {
  return typeof value === 'object' && value !== null && value.constructor?.name === 'Object';
}

/** The keys of calibration files, and of the maps directly within them, however they are spelled. */
export class Entries {
  readonly #entries = new Map<string, Entry>();

  /** Of a key that several files have, the first is kept. */
  constructor(
    private readonly command: string,
    private readonly paths: readonly string[],
    encoding?: string,
  ) {
    for (const path of paths) {
      const contents = readStorage<StorageValue>(path, { encoding });
      if (isRecord(contents)) this.#add(contents, '');
    }
  }

  #add(record: StorageRecord, parent: string): void {
    for (const [name, value] of Object.entries(record)) {
      const key = parent + name;
      if (!this.#entries.has(plain(key))) this.#entries.set(plain(key), { key, value });
      if (!parent && isRecord(value)) this.#add(value, `${key}.`);
    }
  }

  /** The first of `names` that is present. */
  find(names: readonly string[]): Entry | undefined {
    return names.map((name) => this.#entries.get(plain(name))).find(Boolean);
  }

  /** The finite numbers under the first of `names` that is present, in any of `counts`. */
  numbers(names: readonly string[], counts: readonly number[]): number[] | undefined {
    const entry = this.find(names);
    if (!entry) return undefined;
    const { key, value } = entry;
    const values: unknown[] = value instanceof Mat ? valuesOf(value) : [value].flat(2);
    const bad = values.findIndex((item) => !Number.isFinite(item));
    if (bad >= 0)
      throw this.failure(`${key} must hold finite numbers, got ${describe(values[bad])}`);
    if (counts.includes(values.length)) return values as number[];
    throw this.failure(`${key} must hold ${either(counts)} numbers, got ${values.length}`);
  }

  number(names: readonly string[]): number | undefined {
    return this.numbers(names, [1])?.[0];
  }

  failure(reason: string): Failure {
    return new Failure(`${this.command}: ${this.paths.join(' and ')}: ${reason}`);
  }
}

/** Reading the files of detectors, with errors that say which part of which file is wrong. */
import { CvError, type FilePath } from '@cv/core';
import { argumentError, describe, onBehalfOf, readPath } from '@cv/core/internal';
import { FileStorage, type ReadOptions } from '@cv/persistence';

/** The path of an XML, YAML or JSON file, or its bytes. It may be gzipped. */
export type DetectorSource = FilePath | Uint8Array | ArrayBuffer;

const isFloat = (value: unknown) =>
  typeof value === 'number' && Number.isFinite(Math.fround(value));

/** A value of a file, and the way to it. */
export class Part {
  /** `key` is its name or index within `parent`, which at the top is the start of error messages. */
  constructor(
    readonly value: unknown,
    private readonly parent: Part | string,
    private readonly key: string | number,
  ) {}

  /** The error for a value that breaks a rule, which `reason` states: "must be …". */
  fault(reason: string): CvError {
    return new CvError('BAD_FILE', `${this.#path()} ${reason}`);
  }

  has(key: string): boolean {
    return this.#field(key) !== undefined;
  }

  get(key: string): Part {
    const part = new Part(this.#field(key), this, key);
    if (part.value === undefined) throw part.fault('is missing');
    return part;
  }

  /** The items of a list that is not empty. */
  items(): Part[] {
    const { value } = this;
    if (!Array.isArray(value) || value.length === 0) throw this.fault('must be a list with items');
    return value.map((item, i) => new Part(item, this, i));
  }

  /** Numbers that are finite as 32-bit floats; exactly `count`, if that is given. */
  numbers(count?: number): number[] {
    const values = Array.isArray(this.value) ? this.value : [this.value];
    const bad = values.findIndex((value) => !isFloat(value));
    if (bad >= 0) throw this.fault(`must hold finite numbers, not ${describe(values[bad])}`);
    if (count === undefined || values.length === count) return values;
    throw this.fault(`must hold ${count} number${count === 1 ? '' : 's'}, not ${values.length}`);
  }

  number(): number {
    return isFloat(this.value) ? (this.value as number) : this.numbers(1)[0];
  }

  /** A switch, which is off if it is left out. */
  isOn(key: string): boolean {
    const value = this.#field(key) ?? false;
    return typeof value === 'boolean' ? value : this.get(key).number() !== 0;
  }

  #field(key: string): unknown {
    return (this.value as Record<string, unknown> | null)?.[key] ?? undefined;
  }

  #path(): string {
    const { parent, key } = this;
    if (typeof parent === 'string') return `${parent}: ${key}`;
    return parent.#path() + (typeof key === 'number' ? `[${key}]` : `.${key}`);
  }
}

/** Gives `read` the first value of the file that has one of the keys `marks`. */
export function readDetectorFile<T>(
  fn: string,
  source: unknown,
  options: ReadOptions,
  { kind, marks }: { kind: string; marks: readonly string[] },
  read: (detector: Part) => T,
): T {
  const inMemory = source instanceof Uint8Array || source instanceof ArrayBuffer;
  if (!inMemory && typeof source !== 'string' && !(source instanceof URL)) {
    throw argumentError(fn, 'source', 'a file path or the bytes of a file', describe(source));
  }
  const origin = `${fn}: ${inMemory ? '<memory>' : readPath(fn, 'source', source)}`;
  const flags = inMemory ? FileStorage.READ | FileStorage.MEMORY : FileStorage.READ;
  return onBehalfOf(fn, () => {
    for (const node of new FileStorage(source, flags, options).root()) {
      if (marks.some((key) => !node.get(key).empty()))
        return read(new Part(node.value(), origin, node.name));
    }
    throw new CvError('BAD_FILE', `${origin} holds no ${kind}`);
  });
}

/** Reading the files of detectors, with errors that say which part of which file is wrong. */
import { CvError, type FilePath } from '@cv/core';
import { argumentError, describe, onBehalfOf, readPath } from '@cv/core/internal';
import { type FileNode, FileStorage, type ReadOptions } from '@cv/persistence';

/** The path of an XML, YAML or JSON file, or its bytes. It may be gzipped. */
export type DetectorSource = FilePath | Uint8Array | ArrayBuffer;

/** A value of a file, and the way to it. */
export class Part {
  constructor(
    readonly node: FileNode,
    private readonly origin: string,
    private readonly path = '',
  ) {}

  /** The error for a value that breaks a rule, which `reason` states: "must be …". */
  fault(reason: string): CvError {
    return new CvError('BAD_FILE', `${this.origin}: ${this.path || 'the file'} ${reason}`);
  }

  has(key: string): boolean {
    return !this.node.get(key).isNone();
  }

  get(key: string): Part {
    const part = new Part(this.node.get(key), this.origin, this.path ? `${this.path}.${key}` : key);
    if (part.node.isNone()) throw part.fault('is missing');
    return part;
  }

  /** The items of a list that is not empty. */
  items(): Part[] {
    if (!this.node.isSeq() || this.node.size === 0) throw this.fault('must be a list with items');
    return Array.from(this.node, (item, i) => new Part(item, this.origin, `${this.path}[${i}]`));
  }

  /** Numbers that are finite as 32-bit floats; exactly `count`, if that is given. */
  numbers(count?: number): Float64Array {
    const values = this.node.readRaw('d') as Float64Array;
    if (count !== undefined && values.length !== count) {
      throw this.fault(`must hold ${count} number${count === 1 ? '' : 's'}, not ${values.length}`);
    }
    const bad = values.find((value) => !Number.isFinite(Math.fround(value)));
    if (bad !== undefined) throw this.fault(`must be finite, not ${bad}`);
    return values;
  }

  number(): number {
    return this.numbers(1)[0];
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
        return read(new Part(node, origin, node.name));
    }
    throw new CvError('BAD_FILE', `${origin} holds no ${kind}`);
  });
}

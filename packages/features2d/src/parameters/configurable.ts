import { CvError } from '@cv/core';
import { argumentError, checkOptions, describe } from '@cv/core/internal';
import type { Field } from './fields.js';
import {
  checkSource,
  type Storable,
  type StorageSource,
  type StorageTarget,
  writeMap,
} from './storage.js';

/** Options with the defaults filled in. */
export type Settings<Options> = Readonly<Required<Options>>;

/** The settings of one class. */
export interface Schema<Options> {
  /** The name that errors give. */
  readonly className: string;
  /** The `name` that OpenCV's versions store for it. The first is written. */
  readonly storedNames: readonly string[];
  readonly fields: { readonly [Name in keyof Options]-?: Field<Required<Options>[Name]> };
  /** Checks the settings against each other. */
  check?(fn: string, settings: Settings<Options>): void;
}

/** Holds checked settings, and moves them to and from storage files under OpenCV's keys. */
export abstract class Configurable<Options extends object> implements Storable {
  readonly #schema: Schema<Options>;
  #options: Settings<Options>;

  /** @hidden */
  protected constructor(schema: Schema<Options>, options: Options) {
    checkOptions(schema.className, options);
    this.#schema = schema;
    this.#options = settle(schema.className, schema, options);
  }

  /** The settings in use, with the defaults filled in. */
  get options(): Settings<Options> {
    return this.#options;
  }

  /**
   * Takes its settings from a `FileNode`, or from the top of a `FileStorage`, as this library or
   * OpenCV wrote them. Those that are not there stay as they are; if any is refused, all do.
   */
  read(node: StorageSource): void {
    const fn = `${this.className}.read`;
    checkSource(fn, node);
    const stored = storedValues(fn, this.#schema, node);
    let settings: Settings<Options>;
    try {
      settings = settle(fn, this.#schema, { ...this.#options, ...stored });
    } catch (error) {
      throw error instanceof CvError ? new CvError('BAD_FILE', error.message) : error;
    }
    this.readParts(node);
    this.#options = settings;
  }

  /** Writes its settings to a `FileStorage`: as a map called `name`, or else into the open map. */
  write(storage: StorageTarget, name?: string): void {
    writeMap(`${this.className}.write`, storage, name, () => {
      storage.write('name', this.#schema.storedNames[0]);
      for (const [option, { kind, keys }] of fieldsOf(this.#schema)) {
        const value = Number(this.#options[option]);
        storage.write(keys?.[0] ?? option, value, { real: kind === 'real' });
      }
      this.writeParts(storage);
    });
  }

  /** @hidden */
  protected get className(): string {
    return this.#schema.className;
  }

  /** @hidden Changes some settings. `options` is a new object afterwards. */
  protected configure(changes: Partial<Options>): void {
    this.#options = settle(this.className, this.#schema, { ...this.#options, ...changes });
  }

  /** @hidden Reads what it holds besides its settings, such as another detector. */
  protected readParts(_node: StorageSource): void {}

  /** @hidden */
  protected writeParts(_storage: StorageTarget): void {}
}

function fieldsOf<Options>(schema: Schema<Options>): [keyof Options & string, Field<unknown>][] {
  return Object.entries(schema.fields) as [keyof Options & string, Field<unknown>][];
}

/** Checks `options`, and fills in the defaults. */
export function settle<Options>(
  fn: string,
  schema: Schema<Options>,
  options: Partial<Options>,
): Settings<Options> {
  const entries = fieldsOf(schema).map(([name, field]) => [
    name,
    field.check(fn, name, options[name] ?? field.fallback),
  ]);
  const settings: Settings<Options> = Object.freeze(Object.fromEntries(entries));
  schema.check?.(fn, settings);
  return settings;
}

function storedValues<Options>(
  fn: string,
  schema: Schema<Options>,
  node: StorageSource,
): Partial<Options> {
  const name = node.get('name').string();
  const isOurs = schema.storedNames.includes(name);
  const accepted = `the settings of ${schema.className}`;
  if (!isOurs && /^(Feature2D|DescriptorMatcher)\./.test(name)) {
    throw argumentError(fn, 'node', accepted, `those of ${describe(name)}`, 'BAD_FILE');
  }
  const entries = fieldsOf(schema).flatMap(([option, { kind, keys = [] }]) => {
    const value = [...keys, option].map((key) => node.get(key)).find((item) => !item.isNone());
    return value ? [[option, kind === 'boolean' ? value.boolean() : value.real()]] : [];
  });
  if (isOurs || entries.length > 0) return Object.fromEntries(entries);
  throw argumentError(fn, 'node', accepted, 'a node that holds none of them', 'BAD_FILE');
}

/** Refuses settings unless those of `names` ascend. */
export function checkOrder<Name extends string>(
  fn: string,
  settings: Readonly<Record<NoInfer<Name>, number>>,
  ...names: Name[]
): void {
  for (let i = 1; i < names.length; i++) {
    const [low, high] = [settings[names[i - 1]], settings[names[i]]];
    if (low > high)
      throw argumentError(fn, names[i], `at least ${names[i - 1]} (${low})`, `${high}`);
  }
}

import { CV_8S, CV_8U, CV_16S, CV_16U, CV_32F, CV_32S, CV_64F, typeToString } from '@cv/core';
import { argumentError, checkBits, checkFlag, describe } from '@cv/core/internal';

/** A parameter that prints by name in reports. */
export interface Named<Value> {
  /** What to pass to the function under test. */
  readonly value: Value;
  /** The name. */
  toString(): string;
}

/** Gives a constant its name. As a list, it holds every constant of the family. */
export interface NamedFamily<Value> extends Iterable<Named<Value>> {
  (value: Value): Named<Value>;
}

type Constants = Readonly<Record<string, number | string>>;
type ValueOf<Family extends Constants> = Extract<Family[keyof Family], number>;

const named = <Value>(value: Value, name: string): Named<Value> => ({
  value,
  toString: () => name,
});

/** Leaves out the reverse entries of a TypeScript `enum`. */
function numericEntries(fn: string, constants: Constants): [string, number][] {
  const entries = Object.entries(constants ?? {}).filter(
    (entry): entry is [string, number] => typeof entry[1] === 'number',
  );
  if (entries.length > 0) return entries;
  const accepted = 'an object of numbers, such as { INTER_LINEAR, INTER_AREA }';
  throw argumentError(fn, 'constants', accepted, describe(constants));
}

function family<Value extends number>(
  entries: [string, number][],
  nameOf: (value: Value) => string,
): NamedFamily<Value> {
  return Object.assign((value: Value) => named(value, nameOf(value)), {
    *[Symbol.iterator]() {
      for (const [name, value] of entries) yield named(value as Value, name);
    },
  });
}

/** Names the members of an enumeration: `namedEnum({ INTER_LINEAR, INTER_AREA })`. */
export function namedEnum<const Family extends Constants>(
  constants: Family,
): NamedFamily<ValueOf<Family>> {
  const entries = numericEntries('namedEnum', constants);
  return family(entries, (value) => {
    checkFlag('namedEnum', 'value', value, Object.fromEntries(entries));
    return entries.filter((entry) => entry[1] === value)[0][0];
  });
}

const countBits = (bits: number): number => (bits >>> 0).toString(2).replaceAll('0', '').length;

/** Names flags that combine with `|`, which then print as `NORM_L2|NORM_RELATIVE`. */
export function namedFlags(constants: Constants): NamedFamily<number> {
  const entries = numericEntries('namedFlags', constants);
  // A flag of several bits, such as a mask, is named in preference to its parts.
  const widestFirst = entries.toSorted((a, b) => countBits(b[1]) - countBits(a[1]));
  return family(entries, (value) => {
    let left = checkBits('namedFlags', 'value', value, Object.fromEntries(entries));
    if (value === 0) return entries.find(([, bits]) => bits === 0)?.[0] ?? '0';
    const used = widestFirst.filter(([, bits]) => {
      const fits = bits !== 0 && (left & bits) === bits;
      if (fits) left &= ~bits;
      return fits;
    });
    const names = entries.filter((entry) => used.includes(entry)).map(([name]) => name);
    return [...names, ...(left === 0 ? [] : [left])].join('|');
  });
}

/** A matrix type that prints as `CV_8UC3`. */
export function MatType(type: number): Named<number> {
  return named(type, typeToString(type));
}

/** A depth that prints as `CV_32F`. As a list, `MatDepth` holds all seven. */
export const MatDepth = namedEnum({ CV_8U, CV_8S, CV_16U, CV_16S, CV_32S, CV_32F, CV_64F });

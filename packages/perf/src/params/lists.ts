import { argumentError, describe } from '@cv/core/internal';

/** One item from each of several lists, as a tuple. */
export type Combination<Lists extends readonly Iterable<unknown>[]> = {
  -readonly [Index in keyof Lists]: Lists[Index] extends Iterable<infer Item> ? Item : never;
};

/** A list of parameters that keeps their literal types: `values(3, 5, 7)`. */
export function values<const Items extends readonly unknown[]>(...items: Items): Items[number][] {
  return [...items];
}

/** Every way to take one item from each list, with the last list changing fastest. */
export function combine<const Lists extends readonly Iterable<unknown>[]>(
  ...lists: Lists
): Combination<Lists>[] {
  let tuples: unknown[][] = [[]];
  for (const [index, list] of lists.entries()) {
    const items = readList('combine', `list ${index + 1}`, list);
    tuples = tuples.flatMap((tuple) => items.map((item) => [...tuple, item]));
  }
  return tuples as Combination<Lists>[];
}

/** An empty list is refused, since it would make a test vanish in silence. */
export function readList<Item>(fn: string, name: string, list: Iterable<Item>): Item[] {
  const isList = typeof list !== 'string' && typeof list?.[Symbol.iterator] === 'function';
  const items = isList ? [...list] : [];
  if (items.length > 0) return items;
  throw argumentError(fn, name, 'a list of at least one parameter', describe(list));
}

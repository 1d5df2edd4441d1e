import { argumentError, describe, either } from '@cv/core/internal';

/** For each name, what makes an instance of its class. */
export type Makers<Classes> = { readonly [Name in keyof Classes]: () => Classes[Name] };

/** Makes what `makers` has under `name`. An error lists `accepted`, or else every name. */
export function make<Classes, Name extends keyof Classes>(
  fn: string,
  makers: Makers<Classes>,
  name: Name,
  accepted = either(Object.keys(makers)),
): Classes[Name] {
  if (typeof name === 'string' && Object.hasOwn(makers, name)) return makers[name]();
  throw argumentError(fn, 'name', accepted, describe(name));
}

/** The same makers under names that start with `prefix`, each passed through `wrap`. */
export function prefixed<Prefix extends string, Name extends string, Inner, Outer>(
  prefix: Prefix,
  makers: Readonly<Record<Name, () => Inner>>,
  wrap: (inner: Inner) => Outer,
): Record<`${Prefix}${Name}`, () => Outer> {
  const entries = Object.entries<() => Inner>(makers);
  return Object.fromEntries(
    entries.map(([name, inner]) => [prefix + name, () => wrap(inner())]),
  ) as Record<`${Prefix}${Name}`, () => Outer>;
}

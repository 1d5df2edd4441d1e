/**
 * What a baseline keeps of a quantity. A small one is kept whole. A large one is thought of as a
 * square, of which the row sums, the column sums and a few values are kept: a changed value then
 * shows in one row and one column, and lies where they cross.
 */
import type { Quantity } from './quantities.js';

/** The parts of a large quantity's snapshot. */
export const DIGEST_PARTS = ['probes', 'rowSums', 'columnSums', 'nonFinite'] as const;

type Digest = Record<(typeof DIGEST_PARTS)[number], Float64Array>;

export type Snapshot = { name: string; kind: string } & ({ values: Float64Array } | Digest);

/** How far a value may be from its baseline. */
export interface Tolerance {
  epsilon: number;
  relative: boolean;
}

const MOST_KEPT_WHOLE = 4096;
const PROBES = 64;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

const sideOf = (count: number): number => Math.ceil(Math.sqrt(count));

/** Spreads the probes evenly, in step with no row length. */
const probeIndex = (probe: number, count: number): number =>
  Math.floor(((probe * GOLDEN_RATIO) % 1) * count);

/** With `magnitudes`, the sums are of absolute values. `nonFinite` counts -∞, NaN and +∞. */
function digestOf(values: ArrayLike<number>, magnitudes = false): Digest {
  const side = sideOf(values.length);
  const [rowSums, columnSums] = [new Float64Array(side), new Float64Array(side)];
  const nonFinite = new Float64Array(3);
  for (let y = 0, i = 0; y < side; y++) {
    for (let x = 0; x < side && i < values.length; x++, i++) {
      const value = magnitudes ? Math.abs(values[i]) : values[i];
      if (Number.isFinite(value)) {
        rowSums[y] += value;
        columnSums[x] += value;
      } else {
        nonFinite[Number.isNaN(value) ? 1 : Math.sign(value) + 1]++;
      }
    }
  }
  const probes = Float64Array.from(
    { length: PROBES },
    (_, probe) => values[probeIndex(probe, values.length)],
  );
  return { probes, rowSums, columnSums, nonFinite };
}

export function snapshotOf({ name, kind, values }: Quantity): Snapshot {
  if (values.length > MOST_KEPT_WHOLE) return { name, kind, ...digestOf(values) };
  return { name, kind, values: Float64Array.from(values) };
}

function isClose(actual: number, expected: number, { epsilon, relative }: Tolerance): boolean {
  if (!Number.isFinite(actual) || !Number.isFinite(expected)) return Object.is(actual, expected);
  const scale = relative ? Math.max(Math.abs(actual), Math.abs(expected)) : 1;
  return Math.abs(actual - expected) <= epsilon * scale;
}

function wrongValue({ values, place }: Quantity, index: number, expected: number | string): string {
  return `${place(index)} is ${values[index]}, expected ${expected}`;
}

function wholeDifference(
  actual: Quantity,
  expected: Float64Array,
  tolerance: Tolerance,
): string | undefined {
  const { values } = actual;
  const wrong = Array.from(values, (_, i) => i).filter(
    (i) => !isClose(values[i], expected[i], tolerance),
  );
  if (wrong.length === 0) return undefined;
  const others = wrong.length > 1 ? ` (${wrong.length} of ${values.length} values differ)` : '';
  return wrongValue(actual, wrong[0], expected[wrong[0]]) + others;
}

function digestDifference(
  actual: Quantity,
  expected: Digest,
  tolerance: Tolerance,
): string | undefined {
  const { values, place } = actual;
  const { epsilon, relative } = tolerance;
  const side = sideOf(values.length);
  const found = digestOf(values);

  const probe = found.probes.findIndex(
    (value, i) => !isClose(value, expected.probes[i], tolerance),
  );
  if (probe >= 0)
    return wrongValue(actual, probeIndex(probe, values.length), expected.probes[probe]);

  // A sum is wrong only if values that are each within the tolerance could not have made it.
  const sizes = epsilon > 0 ? digestOf(values, true) : undefined;
  const rounding = side * Number.EPSILON;
  const slack = (size: number): number =>
    rounding * size + (relative ? (epsilon / (1 - epsilon)) * size : epsilon * side);
  const [rows, columns] = (['rowSums', 'columnSums'] as const).map((part) =>
    [...found[part].keys()].filter((i) => {
      const [now, before] = [found[part][i], expected[part][i]];
      return now !== before && !(sizes && Math.abs(now - before) <= slack(sizes[part][i]));
    }),
  );
  const crossing = rows[0] * side + columns[0];
  if (rows.length === 1 && columns.length === 1 && crossing < values.length) {
    const now = Number.isFinite(values[crossing]) ? values[crossing] : 0;
    const before = now + expected.rowSums[rows[0]] - found.rowSums[rows[0]];
    const isExact = epsilon === 0 && Number.isInteger(before);
    return wrongValue(
      actual,
      crossing,
      isExact ? before : `about ${Number(before.toPrecision(7))}`,
    );
  }
  if (rows.length > 0) {
    const suspects = columns.map((x) => rows[0] * side + x).filter((i) => i < values.length);
    const [first, last] = [
      suspects[0] ?? rows[0] * side,
      suspects.at(-1) ?? Math.min((rows[0] + 1) * side, values.length) - 1,
    ];
    const where =
      first === last ? `: ${place(first)}` : ` between ${place(first)} and ${place(last)}`;
    return `values differ, the first${where}`;
  }
  if (columns.length > 0)
    return `values differ, among them ${place(columns[0])} or one a multiple of ${side} values later`;
  if (found.nonFinite.join() === expected.nonFinite.join()) return undefined;
  return `${actual.name} holds -∞, NaN and +∞ ${found.nonFinite.join(', ')} times, expected ${expected.nonFinite.join(', ')}`;
}

/** How a quantity differs from its snapshot, in words; undefined if it does not. */
export function differenceFrom(
  expected: Snapshot,
  actual: Quantity,
  tolerance: Tolerance,
): string | undefined {
  if (actual.kind !== expected.kind)
    return `${actual.name} is ${actual.kind}, expected ${expected.kind}`;
  if (!('values' in expected)) return digestDifference(actual, expected, tolerance);
  if (expected.values.length === actual.values.length)
    return wholeDifference(actual, expected.values, tolerance);
  return `${actual.name} has ${actual.values.length} values, expected ${expected.values.length}`;
}

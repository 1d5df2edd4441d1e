/** Three significant digits, never with an exponent. */
function significant(value: number): string {
  const rounded = Number(value.toPrecision(3));
  return rounded.toFixed(rounded >= 100 ? 0 : rounded >= 10 ? 1 : 2);
}

/** Writes `value`, given in the first of `units`, in the largest that it fills. */
function scaled(value: number, units: readonly string[]): string {
  let [amount, index] = [value, 0];
  for (; amount >= 999.5 && index < units.length - 1; index++) amount /= 1000;
  return `${significant(amount)} ${units[index]}`;
}

export const formatTime = (milliseconds: number): string =>
  scaled(milliseconds * 1e6, ['ns', 'µs', 'ms', 's']);

export const formatRatio = (ratio: number): string => `${significant(ratio)}×`;

/** Bytes a second if the test declared its arrays, and otherwise calls a second. */
export function formatThroughput(rates: {
  callsPerSecond: number;
  bytesPerSecond: number;
}): string {
  return rates.bytesPerSecond > 0
    ? scaled(rates.bytesPerSecond, ['B/s', 'kB/s', 'MB/s', 'GB/s'])
    : scaled(rates.callsPerSecond, ['calls/s', 'k calls/s', 'M calls/s']);
}

/** Lines up rows of text. The first and last columns are flush left, and the others flush right. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, x) =>
    rows.reduce((most, row) => Math.max(most, row[x].length), 0),
  );
  const pad = (cell: string, x: number): string =>
    x === 0 || x === widths.length - 1 ? cell.padEnd(widths[x]) : cell.padStart(widths[x]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** A ratio of 1.2 as `+20.0%`. */
export const formatChange = (ratio: number): string =>
  `${ratio < 1 ? '-' : '+'}${Math.abs(100 * (ratio - 1)).toFixed(1)}%`;

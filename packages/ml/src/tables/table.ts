/** A table of text cells, and the ways to name its columns. */
import type { CvError } from '@cv/core';
import { describe } from '@cv/core/internal';
import { findStart, type Hints, looseForm } from './header.js';
import type { ColumnKey, CSVOptions, CSVSource } from './options.js';
import { openRecords, type Row, usualWidth } from './records.js';
import { type Origin, readText } from './text.js';

/** A column's cells are joined this many at a time, which takes a fraction of their memory. */
const CHUNK_ROWS = 256;
const LISTED_NAMES = 12;
const SUMMARY = /^(?:(?:grand |sub)?totals?|sum|average|mean):?$/i;

/** What a column is called that has no heading. */
export const nameByPosition = (x: number): string => `column ${x}`;

export class Table {
  readonly origin: Origin;
  readonly delimiter: string;
  readonly hasHeader: boolean;
  /** Empty for a column without one. */
  readonly headings: readonly string[];
  /** For each row, its line in the file. */
  readonly lines: number[] = [];
  readonly #chunks: string[][];
  readonly #positions = new Map<string, number[]>();

  constructor(fn: string, source: CSVSource, options: CSVOptions, hints: Hints) {
    const [origin, text] = readText(fn, source, options.encoding);
    const { records, head } = openRecords(origin, text, options.skipLines ?? 0, options.delimiter);
    // With no head, reading it all brings out whatever fault kept the first row from being read.
    if (head.length === 0) records.forEach((options.skipLines ?? 0) + 1, () => {});
    const { first, isHeader } = findStart(origin, head, hints);
    if (!isHeader && first !== head[0])
      options.onWarning?.(`row ${head[0].line} is taken for a title`);
    this.origin = origin;
    this.delimiter = records.delimiter;
    this.hasHeader = isHeader;
    // Empty cells at the end of the headings are columns only if the rows have them too.
    const least = first.cells.findLastIndex((cell) => !isHeader || cell !== '') + 1;
    const top = { ...first, cells: first.cells.slice(0, Math.max(least, usualWidth(head).width)) };
    // NumPy writes its headings as a comment.
    const heading = (cell: string, x: number) => (x === 0 ? cell.replace(/^# (?=.)/, '') : cell);
    const headings = top.cells.map((cell, x) => (isHeader ? heading(cell, x) : ''));
    this.#chunks = headings.map(() => []);

    let pending: string[][] = [];
    const flush = (): void => {
      for (const [x, chunks] of this.#chunks.entries()) {
        chunks.push(pending.map((cells) => cells[x] ?? '').join('\0'));
      }
      pending = [];
    };
    records.forEach(isHeader ? first.line + 1 : startOf(first), (row) => {
      if (isHeader && top.cells.every((cell, x) => row.cells[x] === cell)) return;
      this.#requireWidth(row, top, least);
      if (pending.length === CHUNK_ROWS) flush();
      pending.push(row.cells);
      this.lines.push(row.line);
    });
    if (this.lines.length === 0) throw origin.error('it has headings, but no rows below them');
    flush();

    // A delimiter at the end of each line makes no column.
    while (headings.length > 1 && !headings.at(-1) && this.#isEmpty(headings.length - 1))
      headings.pop();
    this.headings = headings;
    headings.forEach((name, x) => {
      const others = this.#positions.get(looseForm(name));
      if (others) others.push(x);
      else this.#positions.set(looseForm(name), [x]);
    });
  }

  /** The cells of a column, from the top. */
  cells(x: number): string[] {
    return this.#chunks[x].join('\0').split('\0');
  }

  nameOf(x: number): string {
    return this.headings[x] || nameByPosition(x);
  }

  /** A column, as messages name it. */
  label(x: number): string {
    return this.headings[x] ? `column ${describe(this.headings[x])}` : nameByPosition(x);
  }

  cellError(x: number, y: number, reason: string): CvError {
    return this.origin.error(reason, `row ${this.lines[y]}, ${this.label(x)}`);
  }

  /** The column with this heading, in any case if there is no exact match; undefined if there is none. */
  find(name: string): number | undefined {
    const similar = name === '' ? [] : (this.#positions.get(looseForm(name.normalize())) ?? []);
    const exact = similar.filter((x) => this.headings[x] === name);
    const [x, other] = exact.length > 0 ? exact : similar;
    if (other === undefined) return x;
    throw this.origin.error(`columns ${x} and ${other} are both named ${describe(name)}`);
  }

  /** The column that a heading or an index names. Text that is no heading may spell an index. */
  locate(key: ColumnKey): number {
    const named = typeof key === 'string' ? this.find(key.trim()) : undefined;
    const index = Number(/^(?:column )?(-?\d+)$/.exec(`${key}`)?.[1]);
    const width = this.headings.length;
    const x = named ?? (index < 0 ? width + index : index);
    if (x >= 0 && x < width) return x;
    throw this.noColumn(key);
  }

  noColumn(key: ColumnKey): CvError {
    const { headings } = this;
    const names = headings.slice(0, LISTED_NAMES).map((name) => describe(name));
    if (headings.length > LISTED_NAMES) names.push('…');
    const known = this.hasHeader ? `its headings are ${names.join(', ')}` : 'it has no headings';
    const reason = `there is no column ${describe(key)} among 0 to ${headings.length - 1}; ${known}`;
    return this.origin.error(reason, '', 'BAD_ARGUMENT');
  }

  /** Refuses a last row that sums the others up, which would pass for a sample. */
  refuseSummary(): void {
    const cells = this.cells(0);
    const y = cells.length - 1;
    if (y < 2 || !SUMMARY.test(cells[y]) || cells.indexOf(cells[y]) < y) return;
    throw this.cellError(0, y, `${describe(cells[y])} looks like a summary of the rows; remove it`);
  }

  #isEmpty(x: number): boolean {
    return this.#chunks[x].every((chunk) => chunk.replaceAll('\0', '') === '');
  }

  #requireWidth({ line, cells }: Row, first: Row, least: number): void {
    const width = first.cells.length;
    const extra = cells.findIndex((cell, x) => x >= width && cell !== '');
    if (extra < 0 && cells.length >= least) return;
    const count = `${cells.length} cell${cells.length === 1 ? '' : 's'}`;
    const reason = `it has ${count}, but row ${first.line} has ${width}`;
    throw this.origin.error(reason, `row ${line}, column ${extra < 0 ? cells.length : extra}`);
  }
}

/** The line on which a row begins. */
function startOf({ line, cells }: Row): number {
  return line - (cells.join('').split('\n').length - 1);
}

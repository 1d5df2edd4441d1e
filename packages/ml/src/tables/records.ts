/** Splits text into rows of cells, and finds what parts them. */
import { parse } from '#platform';
import type { Origin } from './text.js';

export interface Row {
  /** The line of the file on which it ends, from 1. */
  readonly line: number;
  readonly cells: string[];
}

/** In the order in which they are preferred: a comma may also be part of a number. */
const DELIMITERS = ['\t', ';', '|', ','];
const SPACES = ' ';
/** How many rows tell the form of a table. */
const HEAD_ROWS = 100;

const isComment = (cells: readonly string[]): boolean => cells.length === 1 && cells[0][0] === '#';

/** A table's text, as it reads with one delimiter. */
export class Records {
  readonly #text: string;

  constructor(
    private readonly origin: Origin,
    text: string,
    readonly delimiter: string,
  ) {
    const squeeze = (match: string): string => (match[0] === '"' ? match : ' ');
    this.#text =
      delimiter === SPACES
        ? text.replace(/"[^"\n]*"|[ \t]+/g, squeeze).replace(/^ | $/gm, '')
        : text;
  }

  /** Calls `take` with each row from `fromLine` on that is neither blank nor a comment. */
  forEach(fromLine: number, take: (row: Row) => void): void {
    let last = fromLine - 1;
    const onRecord = (record: string[], { lines: line }: { lines: number }): undefined => {
      last = line;
      const cells = record.map((cell) => cell.trim());
      if (cells.some((cell) => cell !== '') && !isComment(cells)) take({ line, cells });
    };
    try {
      parse(this.#text, {
        delimiter: this.delimiter,
        record_delimiter: '\n',
        from_line: fromLine,
        // Lets a quote follow the space after a comma.
        ltrim: !/\s/.test(this.delimiter),
        relax_quotes: true,
        relax_column_count: true,
        skip_empty_lines: true,
        on_record: onRecord,
      });
    } catch (error) {
      if (!`${(error as { code?: string }).code}`.includes('QUOTE')) throw error;
      throw this.origin.error('a quote opens a cell and does not close it', `row ${last + 1}`);
    }
  }
}

/** The commonest number of cells, the greatest among equals, and the share of rows that have it. */
export function usualWidth(rows: readonly Row[]): { width: number; share: number } {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const [[width, count] = [0, 0]] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]);
  return { width, share: count / (rows.length || 1) };
}

/** The first rows from `fromLine` on, as far as they can be read. */
function headOf(records: Records, fromLine: number): Row[] {
  const rows: Row[] = [];
  try {
    records.forEach(fromLine, (row) => rows.push(row));
  } catch {
    // The text may be cut within a quote. A real fault shows when all of it is read.
  }
  return rows.slice(0, HEAD_ROWS);
}

/** The start of `text`, with enough lines after the first `skipped`. */
function opening(text: string, skipped: number): string {
  const lines = /[^\n]*\n/gy;
  for (let line = 0, filled = 0; filled < HEAD_ROWS; line++) {
    const match = lines.exec(text);
    if (!match) return text;
    if (line >= skipped && /[^\s,;|]/.test(match[0])) filled++;
  }
  return text.slice(0, lines.lastIndex);
}

/** The table in `text`, and its first rows. */
export function openRecords(origin: Origin, text: string, skipLines: number, given?: string) {
  // Excel's way of naming the delimiter.
  const declared = /^"?sep=([^"\n])"?[,;\t]*\n/i.exec(text)?.[1];
  const skipped = Math.max(skipLines, declared ? 1 : 0);
  const start = opening(text, skipped);
  const attempt = (delimiter: string) => {
    const head = headOf(new Records(origin, start, delimiter), skipped + 1);
    const { width, share } = usualWidth(head);
    return { delimiter, head, score: width > 1 ? share : 0 };
  };

  const named = given ?? declared;
  let [best] = (named ? [named] : DELIMITERS).map(attempt).sort((a, b) => b.score - a.score);
  if (!named && best.score < 0.5) {
    const spaced = attempt(SPACES);
    if (spaced.score > Math.max(best.score, 0.5)) best = spaced;
  }
  return { records: new Records(origin, text, best.delimiter), head: best.head };
}

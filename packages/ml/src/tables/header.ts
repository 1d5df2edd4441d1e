/** Finds where a table starts, and whether its first row holds headings. */
import { describe } from '@cv/core/internal';
import { type Blanks, isNumeric } from './numbers.js';
import { type Row, usualWidth } from './records.js';
import type { Origin } from './text.js';

export interface Hints {
  header: boolean | undefined;
  /** Headings that the caller expects. */
  names: readonly string[];
  blanks: Blanks;
}

/** What a heading or a category is compared by, where no spelling matches exactly. */
export const looseForm = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/(?<=\p{L})\.$/u, '');

const filled = ({ cells }: Row): number => cells.filter((cell) => cell !== '').length;

function namesColumns({ cells }: Row, names: readonly string[]): boolean {
  const present = new Set(cells.map(looseForm));
  const found = names.filter((name) => !isNumeric(name) && present.has(looseForm(name)));
  return found.length > 0 && 2 * found.length >= names.length;
}

/** Headings are text above numbers or, where there are no numbers, text that does not recur. */
function looksLikeHeader(
  origin: Origin,
  first: Row,
  body: readonly Row[],
  blanks: Blanks,
): boolean {
  const columns = first.cells.map((top, x) => {
    const below = body
      .map(({ cells }) => cells[x] ?? '')
      .filter((cell) => !blanks.amongNumbers(cell));
    return { x, top, below, hasNumbers: 2 * below.filter(isNumeric).length > below.length };
  });
  const telling = columns.filter(({ top }) => !blanks.amongNumbers(top));
  if (body.length === 0) return !telling.some(({ top }) => isNumeric(top));
  const ask = (doubtful: (typeof columns)[number]) =>
    origin.error(
      `${describe(doubtful.top)} may be a heading or a value; say which with the option header`,
      `row ${first.line}, column ${doubtful.x}`,
    );

  const numeric = telling.filter(({ hasNumbers }) => hasNumbers);
  const titled = numeric.filter(({ top }) => !isNumeric(top));
  // The headings that pandas gives to columns that have none.
  const counts = numeric.length > 2 && numeric.every(({ top }, i) => top === `${i}`);
  if (counts) throw ask(numeric[0]);
  if (titled.length > 0 && titled.length < numeric.length) throw ask(titled[0]);
  if (numeric.length > 0) return titled.length > 0;

  if (telling.some(({ top, below }) => below.includes(top))) return false;
  if (telling.some(({ below }) => 2 * new Set(below).size <= below.length)) return true;
  throw ask(telling[0] ?? columns[0]);
}

/** The first row of the table among `head`. Titles and notes above it are passed over. */
export function findStart(origin: Origin, head: readonly Row[], { header, names, blanks }: Hints) {
  if (head.length === 0) throw origin.error('it has no rows');
  const most = Math.min(usualWidth(head).width, Math.max(...head.map(filled)));
  const isFull = (row: Row): boolean => 2 * filled(row) > most;
  const named = head.find((row) => isFull(row) && namesColumns(row, names));
  if (named && header !== false) return { first: named, isHeader: true };

  // A line of prose may hold the delimiter, but seldom as often as the rows of the table do.
  const isShort = (row: Row): boolean => row.cells.length < most;
  const isNote = (row: Row): boolean => row.cells[0][0] === '#' && isShort(row);
  const index = Math.max(
    head.findIndex((row) => isFull(row) && !isNote(row)),
    0,
  );
  const judge = (at: number) =>
    header ?? looksLikeHeader(origin, head[at], head.slice(at + 1), blanks);
  const next = head.findIndex((row, at) => at >= index && isFull(row) && !isShort(row));
  if (next > index && header === undefined && judge(next))
    return { first: head[next], isHeader: true };
  if (judge(index)) return { first: head[index], isHeader: true };

  // Without headings, a row that has a number or a category is data, however few cells it fills.
  const isData = (cell: string, x: number): boolean =>
    isNumeric(cell) || (cell !== '' && head.slice(index).some(({ cells }) => cells[x] === cell));
  const sparse = head.slice(0, index).find((row) => row.cells.some(isData) && !isNote(row));
  return { first: sparse ?? head[index], isHeader: false };
}

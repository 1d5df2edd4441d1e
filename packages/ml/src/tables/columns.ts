/** Turns a column of text into numbers: its own, or those of its categories. */
import { describe } from '@cv/core/internal';
import { looseForm } from './header.js';
import { type Blanks, type DecimalMark, readingsOf } from './numbers.js';
import type { Table } from './table.js';

/** A column as it reads with each decimal mark. The rows are the first of their kind, or -1. */
export interface Survey {
  readonly byPoint: Float64Array;
  readonly byComma: Float64Array;
  numbers: number;
  texts: number;
  textRow: number;
  /** A number that only one mark explains. */
  pointRow: number;
  commaRow: number;
  /** A number such as 1,234, which both do. */
  doubtfulRow: number;
}

export function survey(cells: readonly string[], blanks: Blanks, mayBeBlank: boolean): Survey {
  const [byPoint, byComma] = [0, 1].map(() => new Float64Array(cells.length).fill(Number.NaN));
  const found = { numbers: 0, texts: 0, textRow: -1, pointRow: -1, commaRow: -1, doubtfulRow: -1 };
  for (let y = cells.length - 1; y >= 0; y--) {
    if (mayBeBlank && blanks.amongNumbers(cells[y])) continue;
    const [point, comma] = readingsOf(cells[y]);
    if (Number.isNaN(point) && Number.isNaN(comma)) {
      if (blanks.amongNumbers(cells[y])) continue;
      found.texts++;
      found.textRow = y;
      continue;
    }
    [byPoint[y], byComma[y]] = [point, comma];
    found.numbers++;
    if (Number.isNaN(comma)) found.pointRow = y;
    else if (Number.isNaN(point)) found.commaRow = y;
    else if (point !== comma) found.doubtfulRow = y;
  }
  return { byPoint, byComma, ...found };
}

/** Settles the decimal mark of each column by its own cells, or else by those of the others. */
export class DecimalMarks {
  readonly #seen = new Set<DecimalMark>();

  constructor(
    private readonly table: Table,
    private readonly given: DecimalMark | undefined,
  ) {}

  /** The mark of a column that leaves no doubt; undefined if the others must tell. */
  own(x: number, { pointRow, commaRow, doubtfulRow }: Survey): DecimalMark | undefined {
    const { table, given } = this;
    const quote = (y: number): string => describe(table.cells(x)[y]);
    const against = given === '.' ? commaRow : pointRow;
    if (given && against < 0) return given;
    if (given) {
      throw table.cellError(
        x,
        against,
        `${quote(against)} is no number with the decimal mark "${given}"`,
      );
    }
    if (pointRow >= 0 && commaRow >= 0) {
      const [early, late] = [Math.min(pointRow, commaRow), Math.max(pointRow, commaRow)];
      const other = `${quote(early)} in row ${table.lines[early]}`;
      throw table.cellError(x, late, `${quote(late)} has another decimal mark than ${other}`);
    }
    if (pointRow < 0 && commaRow < 0) return doubtfulRow < 0 ? '.' : undefined;
    const mark = pointRow < 0 ? ',' : '.';
    this.#seen.add(mark);
    return mark;
  }

  /** The mark of a column that is in doubt, once all have been seen. */
  shared(x: number, { doubtfulRow: y, byPoint, byComma }: Survey): DecimalMark {
    const { table } = this;
    if (this.#seen.size === 1) return [...this.#seen][0];
    const cell = table.cells(x)[y];
    // Semicolons part the cells where the comma is the decimal mark.
    if (cell.includes('.') && table.delimiter !== ';') return '.';
    const reason = `${describe(cell)} may be ${byPoint[y]} or ${byComma[y]}; say which with the option decimal`;
    throw table.cellError(x, y, reason);
  }
}

/** The values of a column of numbers. */
export function valuesOf(table: Table, x: number, found: Survey, mark: DecimalMark): Float64Array {
  const values = mark === '.' ? found.byPoint : found.byComma;
  const y = values.findIndex((value) => Math.abs(Math.fround(value)) === Infinity);
  if (y < 0) return values;
  throw table.cellError(x, y, `${describe(table.cells(x)[y])} is beyond the range of a float`);
}

/** The distinct cells of a column, in an order that does not depend on that of the rows. */
export function categoriesOf(cells: readonly string[], blanks: Blanks): string[] {
  return [...new Set(cells)].filter((cell) => !blanks.amongText(cell)).sort();
}

/** Two categories that may be one, typed in two ways. */
export function lookAlikes(categories: readonly string[]): [string, string] | undefined {
  const seen = new Map<string, string>();
  for (const name of categories) {
    const other = seen.get(looseForm(name));
    if (other !== undefined) return [other, name];
    seen.set(looseForm(name), name);
  }
  return undefined;
}

/** The position of each cell among `categories`, in any case if none matches exactly; else NaN. */
export function encode(cells: readonly string[], categories: readonly string[]): Float64Array {
  const exact = new Map(categories.map((name, code) => [name, code]));
  const loose = new Map(categories.map((name, code) => [looseForm(name), code]));
  const codes = new Float64Array(cells.length);
  for (let y = 0; y < cells.length; y++) {
    codes[y] = exact.get(cells[y]) ?? loose.get(looseForm(cells[y])) ?? Number.NaN;
  }
  return codes;
}

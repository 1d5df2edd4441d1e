/** Numbers as spreadsheets show them: with either decimal mark, groups of thousands, or a unit sign. */

export type DecimalMark = '.' | ',';

/** A cell's value if the decimal mark is a point, and if it is a comma. NaN where it has none. */
export type Readings = readonly [byPoint: number, byComma: number];

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const INFINITE = /^[+-]?inf(?:inity)?$/i;
const NEITHER: Readings = [Number.NaN, Number.NaN];
/** No number is longer, so longer text is not looked at. */
const LONGEST = 400;

/** Groups of three, or of two before the last as in India. */
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,' ])(?:(?:\d{3}\1)*|(?:\d{2}\1)+)\d{3}(?!\d)/;

function read(text: string, mark: DecimalMark): number {
  const group = GROUPED.exec(text);
  const isGrouped = group && group[1] !== mark;
  const digits = isGrouped ? group[0].replaceAll(group[1], '') + text.slice(group[0].length) : text;
  if (mark === ',' && digits.includes('.')) return Number.NaN;
  const plain = mark === ',' ? digits.replace(',', '.') : digits;
  return PLAIN.test(plain) ? Number(plain) : Number.NaN;
}

export function readingsOf(cell: string): Readings {
  if (cell.length > LONGEST) return NEITHER;
  if (PLAIN.test(cell)) {
    const value = Number(cell);
    const point = cell.indexOf('.');
    if (point < 0) return [value, value];
    return [value, cell.length - point === 4 ? read(cell, ',') : Number.NaN];
  }
  if (INFINITE.test(cell)) return [Infinity, Infinity];
  if (!/[\d０-９]/.test(cell)) return NEITHER;

  const text = cell
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
    .replace(/\s/g, ' ')
    .replaceAll('’', "'")
    .replace(/[−–]/g, '-')
    .replace(/^\((.*)\)$/, '-$1')
    .replace(/^([+-]?)\p{Sc} ?| ?\p{Sc}$/u, '$1');
  const isPercent = text.endsWith('%');
  const bare = isPercent ? text.slice(0, -1).trimEnd() : text;
  const unit = isPercent ? 100 : 1;
  return [read(bare, '.') / unit, read(bare, ',') / unit];
}

export function isNumeric(cell: string): boolean {
  return !readingsOf(cell).every(Number.isNaN);
}

const MISSING = /^(?:|\?|#?n\/?a|-?nan|null|\\N)$/i;
/** These are missing among numbers, and may be categories among text. */
const NO_NUMBER = /^(?:[-–—.]+|none|n\.a\.)$/i;

/** Tells which cells stand for no value. */
export class Blanks {
  readonly #given: ReadonlySet<string> | undefined;

  constructor(given?: readonly string[]) {
    this.#given = given && new Set(['', ...given]);
  }

  amongText(cell: string): boolean {
    return this.#given?.has(cell) ?? MISSING.test(cell);
  }

  amongNumbers(cell: string): boolean {
    return this.amongText(cell) || (!this.#given && NO_NUMBER.test(cell));
  }
}

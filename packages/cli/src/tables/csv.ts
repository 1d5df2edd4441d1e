import { printable } from '../output/terminal.js';

/** What a spreadsheet takes for the start of a formula, also in full width and after spaces. */
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\n]/;
const NUMBER = /^[+-]?\d+(\.\d+)?$/;

function cellOf(value: string | number): string {
  if (typeof value === 'number') return String(value);
  const visible = value.replace(/[^\t\n]+/g, printable);
  const text = FORMULA.test(visible) && !NUMBER.test(visible) ? `'${visible}` : visible;
  // Semicolons and tabs are quoted too: some spreadsheets split at them, and would start a cell there.
  return /[",;\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** CSV in which text stays text: where it would be a formula, an apostrophe goes before it. */
export function csvOf(rows: readonly (readonly (string | number)[])[]): string {
  return rows.map((row) => `${row.map(cellOf).join(',')}\n`).join('');
}

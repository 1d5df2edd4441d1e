/** Reads a saved table as samples, responses and a schema. */
import { CV_32F, Mat } from '@cv/core';
import { allocate, describe } from '@cv/core/internal';
import { VAR_CATEGORICAL, VAR_ORDERED } from '../model/flags.js';
import type { ColumnSchema, TableSchema } from '../model/schema.js';
import { MAX_LABEL } from '../model/training-set.js';
import {
  categoriesOf,
  DecimalMarks,
  encode,
  lookAlikes,
  type Survey,
  survey,
  valuesOf,
} from './columns.js';
import { Blanks } from './numbers.js';
import { type CSVOptions, type CSVSource, checkCSVOptions } from './options.js';
import { assignRoles, type Role } from './roles.js';
import { Table } from './table.js';

export interface DataSet {
  samples: Mat;
  responses: Mat | null;
  varType: Uint8Array;
  schema: TableSchema;
}

/** A target with more distinct whole numbers is taken for a quantity. */
const MAX_GUESSED_CLASSES = 32;
/** A date, or a number with a unit. */
const NEARLY_A_NUMBER = /^[+-]?\d+[.,:/ -]/;

function looksLikeLabels(values: Float64Array): boolean {
  const distinct = [...new Set(values)];
  const isFew = distinct.length <= Math.min(MAX_GUESSED_CLASSES, values.length / 2);
  return (
    isFew && distinct.every((value) => Number.isInteger(value) && Math.abs(value) <= MAX_LABEL)
  );
}

class ColumnReader {
  readonly #marks: DecimalMarks;
  /** Columns that wait for the others to show the decimal mark. */
  readonly #waiting: (() => void)[] = [];

  constructor(
    private readonly table: Table,
    private readonly blanks: Blanks,
    private readonly options: CSVOptions,
  ) {
    this.#marks = new DecimalMarks(table, options.decimal);
  }

  /** Passes a column's values to `store`, now or in {@link finish}, and says what it is. */
  read(role: Role, isTarget: boolean, store: (values: Float64Array) => void): ColumnSchema {
    const { table, options } = this;
    const { x, known } = role;
    const name = known?.name ?? table.nameOf(x);
    const cells = table.cells(x);
    const look = (text: string[]) => survey(text, this.blanks, options.missingValues !== undefined);
    const found = known?.categories || role.isCategorical ? undefined : look(cells);
    if (!found || this.#holdsText(role, cells, found, isTarget)) {
      const categories = this.#categories(role, cells, isTarget);
      const blank = (cell: string) => (this.blanks.amongText(cell) ? '' : cell);
      store(encode(cells.map(blank), categories));
      return { name, categories };
    }

    const mark = this.#marks.own(x, found);
    if (mark) store(valuesOf(table, x, found, mark));
    else this.#waiting.push(() => this.#storeByOthers(x, look(table.cells(x)), store));
    return { name };
  }

  finish(): void {
    for (const store of this.#waiting) store();
  }

  #storeByOthers(x: number, found: Survey, store: (values: Float64Array) => void): void {
    store(valuesOf(this.table, x, found, this.#marks.shared(x, found)));
  }

  #holdsText({ x, known }: Role, cells: string[], found: Survey, isTarget: boolean): boolean {
    const type = isTarget ? this.options.targetType : undefined;
    const mustBeNumbers = known !== undefined || type === VAR_ORDERED;
    if (found.texts === 0) {
      // Labels such as 007 would lose their spelling as numbers.
      const isCode = (cell: string) => /^0\d+$/.test(cell);
      const isFraction = (value: number) => value % 1 > 0 || value % 1 < 0;
      if (!isTarget || mustBeNumbers) return false;
      const hasFractions = found.byPoint.some(isFraction) || found.commaRow >= 0;
      return cells.some(isCode) || (type === VAR_CATEGORICAL && hasFractions);
    }
    if (!mustBeNumbers && (found.texts >= found.numbers || type === VAR_CATEGORICAL)) return true;
    const fix = mustBeNumbers ? '' : '; correct it, or list the column in the option categorical';
    const reason = `${describe(cells[found.textRow])} is text in a column of numbers${fix}`;
    throw this.table.cellError(x, found.textRow, reason);
  }

  #categories({ x, known, isCategorical }: Role, cells: string[], isTarget: boolean): string[] {
    const { table, options } = this;
    const present = categoriesOf(cells, this.blanks);
    if (!known?.categories) {
      if (
        !isCategorical &&
        !isTarget &&
        present.length > 0 &&
        present.every((cell) => NEARLY_A_NUMBER.test(cell))
      ) {
        options.onWarning?.(
          `${table.label(x)} is read as categories, such as ${describe(present[0])}`,
        );
      }
      const twins = lookAlikes(present)?.map((name) => describe(name));
      if (twins)
        options.onWarning?.(
          `${table.label(x)} has both ${twins.join(' and ')}, which count as different`,
        );
      return present;
    }
    const codes = encode(present, known.categories);
    const unseen = present.filter((_, i) => Number.isNaN(codes[i]));
    // A class that the model never saw is one that it gets wrong.
    if (isTarget) return [...known.categories, ...unseen];
    if (unseen.length > 0) {
      const place = `row ${table.lines[cells.indexOf(unseen[0])]}, ${table.label(x)}`;
      const others = unseen.length > 1 ? `, as are ${unseen.length - 1} more` : '';
      options.onWarning?.(
        `${place}: ${describe(unseen[0])} is new to the model${others}; read as missing`,
      );
    }
    return [...known.categories];
  }
}

/** A row of units or a stray note reads as a sample of which nothing is known. */
function warnOfEmptyRows({ lines }: Table, { data, cols }: Mat, { onWarning }: CSVOptions): void {
  if (!onWarning) return;
  const isEmpty = (y: number) => data.subarray(y * cols, (y + 1) * cols).every(Number.isNaN);
  const empty = lines.filter((_, y) => Number.isNaN(data[y * cols]) && isEmpty(y));
  const others = empty.length > 1 ? `, nor have ${empty.length - 1} more` : '';
  if (empty.length > 0) onWarning(`row ${empty[0]} has no value for any variable${others}`);
}

export function readDataSet(fn: string, source: CSVSource, options: CSVOptions): DataSet {
  checkCSVOptions(fn, options);
  const { header, schema, target: key } = options;
  const blanks = new Blanks(options.missingValues);
  const names = schema?.variables.map(({ name }) => name) ?? (typeof key === 'string' ? [key] : []);
  const table = new Table(fn, source, options, { header, names, blanks });
  const { variables, target } = assignRoles(table, options);
  table.refuseSummary();

  const [rows, cols] = [table.lines.length, variables.length];
  const samples = allocate(fn, [rows, cols], CV_32F);
  const [matrix, responses] = [samples.data, new Float64Array(target ? rows : 0)];
  const reader = new ColumnReader(table, blanks, options);
  const columns = variables.map((role, i) =>
    reader.read(role, false, (values) => {
      for (let y = 0; y < rows; y++) matrix[y * cols + i] = values[y];
    }),
  );
  const response = target && reader.read(target, true, (values) => responses.set(values));
  reader.finish();

  const gap = responses.findIndex(Number.isNaN);
  if (target && gap >= 0) {
    const reason = `the target is missing (${describe(table.cells(target.x)[gap])}); fill it in or remove the row`;
    throw table.cellError(target.x, gap, reason);
  }
  warnOfEmptyRows(table, samples, options);
  const hasLabels = response?.categories !== undefined || (target && looksLikeLabels(responses));
  const varType = Uint8Array.from([
    ...columns.map(({ categories }) => (categories ? VAR_CATEGORICAL : VAR_ORDERED)),
    options.targetType ?? (hasLabels ? VAR_CATEGORICAL : VAR_ORDERED),
  ]);
  return {
    samples,
    responses: target ? Mat.wrap(responses, [rows, 1]) : null,
    varType,
    schema: { variables: columns, response: response ?? schema?.response ?? { name: '' } },
  };
}

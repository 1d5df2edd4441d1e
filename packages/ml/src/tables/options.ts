import type { FilePath } from '@cv/core';
import { argumentError, checkFlag, checkInteger, checkOptions, describe } from '@cv/core/internal';
import { VAR_CATEGORICAL, VAR_ORDERED, type VariableType } from '../model/flags.js';
import { inputSchema, type TableSchema } from '../model/schema.js';

/** The path of a table, or its bytes. */
export type CSVSource = FilePath | Uint8Array | ArrayBuffer;

/** A column's heading, or its index: from 0, or from -1 at the end. */
export type ColumnKey = string | number;

/** The options of {@link TrainData.loadFromCSV}. What has no default is found from the file. */
export interface CSVOptions {
  /** The column to predict; null for none. Default: that of `schema`, and else the last. */
  target?: ColumnKey | null;
  /**
   * Whether the target holds classes or quantities. Unless this says, it holds classes if it is
   * text, or at most 32 whole numbers that occur twice each on average.
   */
  targetType?: VariableType;
  /** Columns whose cells are categories, even if they look like numbers or all differ. */
  categorical?: readonly ColumnKey[];
  /** Columns to leave out. */
  ignore?: readonly ColumnKey[];
  /** A trained model's schema: columns are then matched by name, and categories numbered as it has them. */
  schema?: TableSchema;
  /** Whether a row of headings comes first. */
  header?: boolean;
  /** How many lines to pass over at the top, where they would be taken for the table. Default: 0. */
  skipLines?: number;
  /** What parts the cells. A space stands for any run of spaces and tabs. */
  delimiter?: string;
  /** What parts a number from its fraction. */
  decimal?: '.' | ',';
  /** The code page of a file that is not Unicode, such as `gbk` or `windows-1251`. */
  encoding?: string;
  /** What stands for a missing value, beside an empty cell. Default: `?`, `NA`, `NaN`, `null` and the like. */
  missingValues?: readonly string[];
  /** Told of what may be a mistake: a column left out, look-alike categories, or ones that `schema` lacks. */
  onWarning?: (message: string) => void;
}

const isText = (value: unknown): boolean => typeof value === 'string';
const isKey = (value: unknown): boolean => isText(value) || Number.isInteger(value);
const listOf = (isItem: typeof isText) => (value: unknown) =>
  Array.isArray(value) && value.every(isItem);

export function checkCSVOptions(fn: string, options: CSVOptions): void {
  checkOptions(fn, options);
  const check = (name: keyof CSVOptions, accepted: string, isValid: typeof isText): void => {
    const value = options[name];
    if (value === undefined || isValid(value)) return;
    throw argumentError(fn, name, accepted, describe(value));
  };
  check('target', 'a heading, an index or null', (value) => value === null || isKey(value));
  check('categorical', 'a list of headings or indices', listOf(isKey));
  check('ignore', 'a list of headings or indices', listOf(isKey));
  check('header', 'a boolean', (value) => typeof value === 'boolean');
  check(
    'delimiter',
    'text without quotes or line breaks',
    (value) => isText(value) && /^[^"\r\n]+$/.test(`${value}`),
  );
  check('decimal', '"." or ","', (value) => value === '.' || value === ',');
  check('missingValues', 'a list of strings', listOf(isText));
  check('onWarning', 'a function', (value) => typeof value === 'function');
  const { targetType = VAR_ORDERED, skipLines = 0, schema } = options;
  checkFlag(fn, 'targetType', targetType, { VAR_ORDERED, VAR_CATEGORICAL });
  checkInteger(fn, 'skipLines', skipLines, 0);
  if (schema !== undefined) inputSchema(fn, schema, schema?.variables?.length ?? 1);
}

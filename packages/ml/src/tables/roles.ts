/** Decides which column of a table is which variable, and which is the target. */
import type { ColumnSchema, TableSchema } from '../model/schema.js';
import { isNumeric } from './numbers.js';
import type { CSVOptions } from './options.js';
import { nameByPosition, type Table } from './table.js';

export interface Role {
  /** Its position in the table. */
  readonly x: number;
  /** What it was in training, if a schema says. */
  readonly known?: ColumnSchema;
  /** Whether the caller wants it read as categories. */
  readonly isCategorical?: boolean;
}

export interface Roles {
  variables: Role[];
  target: Role | undefined;
}

/** With fewer rows, text that never repeats may be chance. */
const ROWS_TO_TELL_NAMES = 20;

/** Why a column only tells the rows apart, if it does. A model would learn it by heart. */
function whyIdentifier(table: Table, x: number): string | undefined {
  const isUnnamedFirst = x === 0 && table.hasHeader && table.headings[0] === '';
  if (!isUnnamedFirst && table.lines.length < ROWS_TO_TELL_NAMES) return undefined;
  const cells = table.cells(x);
  if (!isUnnamedFirst && cells.some(isNumeric)) return undefined;
  if (new Set(cells).size < cells.length) return undefined;
  return isUnnamedFirst ? 'it looks like an index of the rows' : 'its text differs in every row';
}

function freshRoles(table: Table, options: CSVOptions, open: number[]): Roles {
  const { target = open.at(-1) ?? -1, categorical = [], onWarning } = options;
  const forced = new Set(categorical.map((key) => table.locate(key)));
  const roleOf = (x: number): Role => ({ x, isCategorical: forced.has(x) });
  const targetX = target === null ? undefined : table.locate(target);
  const variables = open.filter((x) => {
    if (x === targetX) return false;
    const reason = forced.has(x) ? undefined : whyIdentifier(table, x);
    if (reason) onWarning?.(`${table.label(x)} is left out: ${reason}`);
    // Later tables are matched by name, so no two may share one.
    else table.find(table.headings[x]);
    return !reason;
  });
  if (variables.length === 0) {
    throw table.origin.error('it has no column to learn from; is the option delimiter needed?');
  }
  return {
    variables: variables.map(roleOf),
    target: targetX === undefined ? undefined : roleOf(targetX),
  };
}

function knownRoles(table: Table, options: CSVOptions, open: number[], schema: TableSchema): Roles {
  const { variables, response } = schema;
  const locate = (name: string): number => {
    const position = Number(name.slice(name.indexOf(' ') + 1));
    const x = table.find(name) ?? (name === nameByPosition(position) ? position : undefined);
    if (x === undefined || x >= table.headings.length) throw table.noColumn(name);
    return x;
  };
  const { target } = options;
  const chosen = target === undefined ? locate(response.name) : target;
  const targetX = chosen === null ? undefined : table.locate(chosen);
  // Where either side has no headings, a table of just the variables has them in their order.
  const others = open.filter((x) => x !== targetX);
  const isUnnamed = !table.hasHeader || variables.every(({ name }) => /^column \d+$/.test(name));
  const isInOrder = isUnnamed && others.length === variables.length;
  return {
    variables: variables.map((known, i) => ({
      x: isInOrder ? others[i] : locate(known.name),
      known,
    })),
    target: targetX === undefined ? undefined : { x: targetX, known: response },
  };
}

export function assignRoles(table: Table, options: CSVOptions): Roles {
  const ignored = new Set(options.ignore?.map((key) => table.locate(key)));
  const open = table.headings.map((_, x) => x).filter((x) => !ignored.has(x));
  const { schema } = options;
  return schema ? knownRoles(table, options, open, schema) : freshRoles(table, options, open);
}

import { argumentError, describe } from '@cv/core/internal';
import type { ModelNode } from './model-node.js';

/** One column of a table. */
export interface ColumnSchema {
  /** Its heading. */
  readonly name: string;
  /** For a column of text: the value `i` stands for `categories[i]`. */
  readonly categories?: readonly string[];
}

/** What the numbers of a data set stand for. A model keeps it, and saves it in its file. */
export interface TableSchema {
  /** One for each variable, in order. */
  readonly variables: readonly ColumnSchema[];
  /** The column that is predicted. */
  readonly response: ColumnSchema;
}

function isColumn(value: unknown): value is ColumnSchema {
  const { name, categories = [] } = (value ?? {}) as Partial<ColumnSchema>;
  const isText = (item: unknown): boolean => typeof item === 'string';
  return isText(name) && Array.isArray(categories) && categories.every(isText);
}

function copyColumn({ name, categories }: ColumnSchema): ColumnSchema {
  return categories ? { name, categories: [...categories] } : { name };
}

/** Checks a caller's schema, and copies it. */
export function inputSchema(fn: string, value: unknown, varCount: number): TableSchema {
  const { variables, response } = (value ?? {}) as Partial<TableSchema>;
  const fits = Array.isArray(variables) && variables.length === varCount;
  if (fits && variables.every(isColumn) && isColumn(response)) {
    return { variables: variables.map(copyColumn), response: copyColumn(response) };
  }
  const accepted = `{ variables, response }, with a { name, categories? } for each of ${varCount} variables`;
  throw argumentError(fn, 'schema', accepted, describe(value));
}

function readColumn(column: ModelNode): ColumnSchema {
  const name = column.get('name').string();
  if (!column.has('categories')) return { name };
  const categories = column.get('categories').items();
  return { name, categories: categories.map((item) => item.string()) };
}

export function readSchema(node: ModelNode, varCount: number): TableSchema {
  return {
    variables: node.get('variables').items(varCount).map(readColumn),
    response: readColumn(node.get('response')),
  };
}

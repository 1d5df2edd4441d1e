/** A storage file as an indented tree, with long lists and large matrices cut short. */
import { CV_32F, type Depth, Mat, type SparseElement, SparseMat } from '@cv/core';
import type { FileNode } from '@cv/persistence';

const INDENT = '  ';
const MOST_ITEMS = 20;
const MOST_ROWS = 10;
const MOST_COLUMNS = 14;

const more = (count: number, most: number): string[] =>
  count > most ? [`… ${count - most} more`] : [];
const isCollection = (node: FileNode): boolean => node.isMap() || node.isSeq();

function scalarText(node: FileNode): string {
  const value = node.value();
  if (typeof value === 'string') return JSON.stringify(value);
  return node.isReal() ? String(value).replace(/^-?\d+$/, '$&.0') : String(value);
}

function valueText(value: number, depth: Depth): string {
  return String(depth >= CV_32F ? Number(value.toPrecision(depth === CV_32F ? 7 : 9)) : value);
}

/** Rows of the last dimension, with channels side by side. */
function denseLines(mat: Mat): string[] {
  if (mat.empty()) return [];
  const width = mat.shape[mat.dims - 1] * mat.channels;
  const height = mat.data.length / width;
  const rows = Array.from({ length: Math.min(height, MOST_ROWS) }, (_, y) =>
    Array.from(mat.data.subarray(y * width, y * width + Math.min(width, MOST_COLUMNS)), (value) =>
      valueText(value, mat.depth),
    ),
  );
  const widths = rows[0].map((_, x) => Math.max(...rows.map((row) => row[x].length)));
  const lines = rows.map((row) =>
    [...row.map((text, x) => text.padStart(widths[x])), ...more(width, MOST_COLUMNS)].join('  '),
  );
  return [...lines, ...more(height, MOST_ROWS)];
}

function sparseLines(mat: SparseMat<SparseElement>): string[] {
  const lines: string[] = [];
  for (const [index, element] of mat) {
    if (lines.length === MOST_ROWS) break;
    lines.push(
      `[${index.join(', ')}]  ${[element]
        .flat()
        .map((value) => valueText(value, mat.depth))
        .join('  ')}`,
    );
  }
  return [...lines, ...more(mat.nzcount(), MOST_ROWS)];
}

function* nodeLines(label: string, node: FileNode, indent: string): Generator<string> {
  const start = `${indent}${label}`;
  if (!isCollection(node)) return yield `${start} ${scalarText(node)}`;
  const mayBeMatrix = !node.get('dt').empty() || node.get('rows').isInt();
  const value = mayBeMatrix ? node.value() : undefined;
  if (value instanceof Mat || value instanceof SparseMat) {
    yield `${start} ${value}`;
    const lines = value instanceof Mat ? denseLines(value) : sparseLines(value);
    return yield* lines.map((line) => indent + INDENT + line);
  }
  const head = node.typeName ? `${start} (${node.typeName})` : start;
  const items = Array.from({ length: Math.min(node.size, MOST_ITEMS) }, (_, i) => node.at(i));
  if (node.isSeq() && !items.some(isCollection)) {
    return yield `${head} [${[...items.map(scalarText), ...more(node.size, MOST_ITEMS)].join(', ')}]`;
  }
  yield node.size === 0 ? `${head} {}` : head;
  yield* treeLines(node, indent + INDENT);
}

/** The lines of what a map or sequence holds. */
export function* treeLines(parent: FileNode, indent = ''): Generator<string> {
  const shown = parent.isMap() ? parent.size : Math.min(parent.size, MOST_ITEMS);
  for (let i = 0; i < shown; i++) {
    const node = parent.at(i);
    // JSON holds a type name as a key.
    if (node.name === 'type_id' && parent.typeName && node.value() === parent.typeName) continue;
    yield* nodeLines(node.isNamed() ? `${node.name}:` : `[${i}]`, node, indent);
  }
  for (const line of more(parent.size, shown)) yield indent + line;
}

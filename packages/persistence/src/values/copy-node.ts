/** Writes a node of one file into another, keeping type names and which numbers are integers. */
import {
  BINARY,
  BOOLEAN,
  type Document,
  MAP,
  MISSING,
  NULL,
  NUMBER,
  NUMBERS,
  STRING,
} from '../document/document.js';
import { TYPE_KEY } from '../json/conventions.js';
import { styleOf } from '../numbers/element-format.js';
import { isIntegerAt, numberAt, numberStarts } from '../numbers/parse.js';
import { AS_DOUBLE } from '../numbers/print.js';
import type { Key } from '../writing/emitter.js';
import { isTypeName, type Writer } from '../writing/writer.js';
import { isDense, readDense, writeDense } from './dense.js';

const MATRIX_KEYS = [TYPE_KEY, 'rows', 'cols', 'sizes', 'dt', 'data'];

export function copyNumber(
  { emitter }: Writer,
  key: Key,
  value: number | bigint,
  isInteger: boolean,
): void {
  if (isInteger) emitter.bigint(key, BigInt(value));
  else emitter.number(key, Number(value), AS_DOUBLE);
}

/** A matrix is written afresh, so that it follows the `base64` setting and OpenCV can read ROS's. */
function isOnlyMatrix(document: Document, node: number): boolean {
  if (document.kind(node) !== MAP || !isDense(document, node)) return false;
  return document.children(node).every((child) => MATRIX_KEYS.includes(document.key(child)));
}

function copyCollection(writer: Writer, key: Key, document: Document, node: number): void {
  const { source } = document;
  const kind = document.kind(node);
  const tag = isTypeName(document.tag(node)) ? document.tag(node) : '';
  writer.begin(key, { isMap: kind === MAP, flow: kind === NUMBERS || kind === BINARY, tag });
  if (kind === NUMBERS) {
    for (const start of numberStarts(source, document.start(node), document.payload(node))) {
      copyNumber(writer, undefined, numberAt(source, start), isIntegerAt(source, start));
    }
  } else if (kind === BINARY) {
    const block = document.blocks[document.payload(node)];
    for (let i = 0; i < block.count; i++) {
      writer.emitter.number(undefined, block.value(i), styleOf(block.depthAt(i)));
    }
  } else {
    // In JSON the type name is also an entry.
    const typeEntry = tag && document.format === 'json' ? document.find(node, TYPE_KEY) : MISSING;
    for (const child of document.children(node)) {
      if (child === typeEntry) continue;
      copyNode(
        writer,
        kind === MAP ? document.key(child) : undefined,
        document,
        document.resolve(child),
      );
    }
  }
  writer.end();
}

export function copyNode(writer: Writer, key: Key, document: Document, node: number): void {
  const { emitter } = writer;
  const { source } = document;
  const kind = document.kind(node);
  const start = document.start(node);
  if (kind === NULL) emitter.null(key);
  else if (kind === BOOLEAN) emitter.boolean(key, document.payload(node) === 1);
  else if (kind === STRING) emitter.string(key, document.texts[document.payload(node)]);
  else if (kind === NUMBER)
    copyNumber(writer, key, numberAt(source, start), isIntegerAt(source, start));
  else if (isOnlyMatrix(document, node)) writeDense(writer, key, readDense(document, node));
  else copyCollection(writer, key, document, node);
}

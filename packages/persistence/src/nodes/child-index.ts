/** Constant-time access to the items of large collections, worked out on first use. */
import { BINARY, type Document, MAP, MISSING, NUMBERS, SEQUENCE } from '../document/document.js';
import { numberStarts } from '../numbers/parse.js';

/** Up to this many nodes, a collection is searched afresh each time. */
const FEW_NODES = 32;
/** The most entries of a Map in V8. */
const MOST_KEYS = 2 ** 24;

export class ChildIndex {
  readonly #positions = new Map<number, ArrayLike<number>>();
  readonly #keys = new Map<number, Map<string, number>>();

  constructor(readonly document: Document) {}

  size(node: number): number {
    const { document } = this;
    const kind = document.kind(node);
    if (kind === BINARY) return document.blocks[document.payload(node)].count;
    return kind === NUMBERS ? document.payload(node) : this.#positionsOf(node).length;
  }

  /** Where item `i` of a collection is: in the source, in a base64 block or on the tape. */
  position(node: number, i: number): number {
    return this.document.kind(node) === BINARY ? i : this.#positionsOf(node)[i];
  }

  /** The value of the first `key` in a map, or MISSING. */
  find(map: number, key: string): number {
    const { document } = this;
    const span = document.payload(map) - map;
    if (span <= FEW_NODES || this.size(map) <= FEW_NODES || this.size(map) >= MOST_KEYS) {
      return document.find(map, key);
    }
    let keys = this.#keys.get(map);
    if (!keys) {
      keys = new Map();
      for (const child of document.children(map).reverse()) keys.set(document.key(child), child);
      this.#keys.set(map, keys);
    }
    const child = keys.get(key);
    return child === undefined ? MISSING : document.resolve(child);
  }

  #positionsOf(node: number): ArrayLike<number> {
    const { document } = this;
    const known = this.#positions.get(node);
    if (known) return known;
    const kind = document.kind(node);
    const positions =
      kind === MAP || kind === SEQUENCE
        ? document.children(node)
        : numberStarts(document.source, document.start(node), document.payload(node));
    if (positions.length > FEW_NODES) this.#positions.set(node, positions);
    return positions;
  }
}

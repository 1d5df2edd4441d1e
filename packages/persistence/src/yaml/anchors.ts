/** Anchors, aliases and merge keys, and what they add to the size and depth of a file. */
import { ALIAS, type Document, MAP, SEQUENCE } from '../document/document.js';
import { tooLarge } from '../document/settings.js';

interface Anchor {
  readonly node: number;
  /** Its length, were the aliases in it written out. */
  readonly bytes: number;
  /** The levels of collections in it. */
  readonly height: number;
}

/** What a merged key counts for beyond its text, since each takes memory of its own. */
const BYTES_OF_MERGED_KEY = 128;

export class Anchors {
  readonly #named = new Map<string, Anchor>();
  /** What aliases have added to the length of the file. */
  #added = 0;
  /** The most levels open at once, since the innermost anchor began. */
  #deepest = 0;

  constructor(readonly document: Document) {}

  /** Notes a collection at `at`, inside `depth` others. */
  enter(depth: number, at: number): void {
    this.document.checkDepth(depth, at);
    this.#deepest = Math.max(this.#deepest, depth + 1);
  }

  /** Starts an anchored node. The function that it gives takes that node, once it has been read. */
  begin(name: string, depth: number, start: number): (node: number, end: number) => void {
    const [added, deepest] = [this.#added, this.#deepest];
    this.#deepest = depth;
    return (node, end) => {
      const bytes = end - start + this.#added - added;
      const height = this.#deepest - depth;
      this.#named.set(name, { node: this.document.resolve(node), bytes, height });
      this.#deepest = Math.max(this.#deepest, deepest);
    };
  }

  addAlias(name: string, key: number, depth: number, at: number): number {
    const anchor = this.#named.get(name);
    if (!anchor) throw this.document.source.error(at, `no anchor &${name} ends before this alias`);
    this.#grow(anchor.bytes);
    this.enter(depth + anchor.height - 1, at);
    return this.#alias(key, at, anchor.node);
  }

  /** The maps that the value of a `<<` key names. */
  mergedMaps(value: number): number[] {
    const { document } = this;
    const list = document.resolve(value);
    const nodes = document.kind(list) === SEQUENCE ? document.children(list) : [value];
    const maps = nodes.map((node) => document.resolve(node));
    if (maps.some((map) => map >= value || document.kind(map) !== MAP)) {
      throw document.source.error(document.start(value), '<< takes aliases of maps');
    }
    document.truncate(value);
    return maps;
  }

  /** Adds to `map`, which is the last one closed, the keys of `others` that it lacks. */
  merge(map: number, others: readonly number[]): void {
    const { document } = this;
    const keys = new Set(document.children(map).map((child) => document.key(child)));
    for (const other of others) {
      for (const child of document.children(other)) {
        this.#grow(BYTES_OF_MERGED_KEY);
        if (keys.has(document.key(child))) continue;
        keys.add(document.key(child));
        this.#alias(document.keyId(child), document.start(child), document.resolve(child));
      }
    }
    document.close(map, MAP);
  }

  #alias(key: number, at: number, node: number): number {
    this.document.shared.add(node);
    return this.document.add(ALIAS, key, at, node);
  }

  #grow(bytes: number): void {
    const { origin, length } = this.document.source;
    this.#added += bytes;
    if (length + this.#added > origin.settings.maxBytes) {
      throw tooLarge(origin, ' with its aliases expanded');
    }
  }
}

/** Reads both ordinary YAML and OpenCV's dialect of it. */
import {
  AMPERSAND,
  BANG,
  BAR,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  END,
  GREATER,
  lineEnd,
  MINUS,
  OPEN_BRACE,
  OPEN_BRACKET,
  PERCENT,
  QUESTION,
  STAR,
  skipBlanks,
} from '../document/ascii.js';
import {
  type Document,
  MAP,
  NO_TEXT,
  NULL,
  NUMBERS,
  READING_TAGS,
  SEQUENCE,
  STRING,
} from '../document/document.js';
import { addBoolean, addWord } from '../document/words.js';
import { addBinary } from '../numbers/binary-block.js';
import { addBracketedNumbers, NOT_FOUND } from '../numbers/scan.js';
import { Anchors } from './anchors.js';
import { Cursor, endsWord } from './cursor.js';
import {
  endsFlowItem,
  isQuote,
  keyColon,
  plainContinuation,
  plainStop,
  quotedEnd,
  readBlock,
  readQuoted,
  skipBlock,
  trimEnd,
} from './scalars.js';

/** What a node follows: a key (or `---`) in block style, a dash, or anything in flow style. */
type Context = 'key' | 'dash' | 'flow';

/** The id of the key `<<`, which merges other maps into this one. */
const MERGE = -1;

export function readYaml(document: Document): void {
  new YamlReader(document).readStreams();
}

class YamlReader {
  readonly #cursor: Cursor;
  readonly #anchors: Anchors;
  #isOpenCvDialect = false;

  constructor(readonly document: Document) {
    this.#cursor = new Cursor(document.source);
    this.#anchors = new Anchors(document);
  }

  readStreams(): void {
    const { document } = this;
    const { source } = document;
    const cursor = this.#cursor;
    for (cursor.skip(); cursor.byte !== END; cursor.skip()) {
      if (cursor.byte === PERCENT) {
        this.#isOpenCvDialect ||= source.has(cursor.at, '%YAML:');
        cursor.at = lineEnd(source.bytes, cursor.at);
      } else if (cursor.endsStream) {
        cursor.at += 3;
      } else {
        const start = cursor.at;
        const root = this.#node(NO_TEXT, -1, 'key', 0);
        if (document.kind(document.resolve(root)) < NUMBERS)
          throw source.expected(start, '"key: value"');
        document.roots.push(document.resolve(root));
        cursor.skip();
        if (!cursor.endsStream) throw this.#misplaced();
      }
    }
    if (cursor.at < source.length) throw source.expected(cursor.at, 'text');
  }

  /** Reads a value with its tag and anchor. In block style, its lines are indented past `indent`. */
  #node(key: number, indent: number, context: Context, depth: number): number {
    const { document } = this;
    const cursor = this.#cursor;
    const start = cursor.at;
    let tag = '';
    let anchor = '';
    let isAbsent: boolean;
    for (;;) {
      cursor.skip();
      isAbsent = this.#isAbsent(indent, context);
      if (isAbsent) break;
      if (cursor.byte === BANG && !tag) tag = this.#tag();
      else if (cursor.byte === AMPERSAND && !anchor) anchor = this.#name();
      else break;
    }
    const define = anchor ? this.#anchors.begin(anchor, depth, cursor.at) : undefined;
    const node = isAbsent
      ? document.add(NULL, key, start)
      : this.#value(key, indent, context, depth, tag);
    if (tag && !READING_TAGS.includes(tag)) document.setTag(node, document.addText(tag));
    define?.(node, cursor.at);
    return node;
  }

  #isAbsent(indent: number, context: Context): boolean {
    const cursor = this.#cursor;
    if (cursor.endsStream) return true;
    if (context === 'flow') return endsFlowItem(cursor.byte);
    if (!cursor.startsLine || cursor.column > indent) return false;
    // A list may stand at the same indentation as its key.
    return !(context === 'key' && cursor.column === indent && cursor.sees(MINUS));
  }

  /** The word after the `&`, `*` or `!` at the cursor. */
  #name(): string {
    const cursor = this.#cursor;
    const start = ++cursor.at;
    while (!endsWord(cursor.byte) && !endsFlowItem(cursor.byte)) cursor.at++;
    if (cursor.at === start) throw cursor.source.expected(start, 'a name');
    return cursor.source.text(start, cursor.at);
  }

  /** `!!name`, `!name` and `!<tag:yaml.org,2002:name>` all give the name. */
  #tag(): string {
    const cursor = this.#cursor;
    const { source, at: start } = cursor;
    if (!source.has(start, '!<')) return this.#name().replace(/^[!^](?=.)/, '');
    const end = source.find(start, start, '>', 'tag');
    cursor.at = end + 1;
    return source.text(start + 2, end).replace('tag:yaml.org,2002:', '');
  }

  #value(key: number, indent: number, context: Context, depth: number, tag: string): number {
    const { document } = this;
    const cursor = this.#cursor;
    const { byte, at: start } = cursor;
    if (byte === OPEN_BRACKET) return this.#flowSequence(key, depth);
    if (byte === OPEN_BRACE) return this.#flowMap(key, depth);
    if (byte === STAR) return this.#anchors.addAlias(this.#name(), key, depth, start);
    if (context !== 'flow' && (byte === BAR || byte === GREATER)) {
      if (tag !== 'binary') return this.#string(key, start, readBlock(cursor, indent));
      const block = skipBlock(cursor, indent);
      return addBinary(document, key, block.start, block.end);
    }
    if (context === 'dash' || (context === 'key' && cursor.startsLine)) {
      if (cursor.sees(MINUS)) return this.#blockSequence(key, depth);
      if (this.#seesKey()) return this.#blockMap(key, depth);
    }
    if (isQuote(byte)) return this.#string(key, start, readQuoted(cursor));
    return this.#plain(key, indent, context, tag);
  }

  #string(key: number, start: number, text: string): number {
    return this.document.add(STRING, key, start, this.document.addText(text));
  }

  #plain(key: number, indent: number, context: Context, tag: string): number {
    const { document } = this;
    const cursor = this.#cursor;
    const { bytes, source, at: start } = cursor;
    cursor.at = plainStop(bytes, start, context === 'flow');
    if (cursor.byte === COLON) {
      throw source.error(cursor.at, 'a key cannot stand here; put text that holds ": " in quotes');
    }
    const end = trimEnd(bytes, start, cursor.at);
    const rest = context === 'flow' ? '' : plainContinuation(cursor, indent);
    if (rest || tag === 'str') return this.#string(key, start, source.text(start, end) + rest);
    return (tag === 'bool' ? addBoolean : addWord)(document, key, start, end);
  }

  #seesKey(): boolean {
    const cursor = this.#cursor;
    const { bytes } = cursor;
    if (isQuote(cursor.byte)) return bytes[skipBlanks(bytes, quotedEnd(cursor) + 1)] === COLON;
    const tight = cursor.startsLine || this.#isOpenCvDialect ? 'after names' : 'never';
    return cursor.sees(QUESTION) || keyColon(bytes, cursor.at, false, tight) !== NOT_FOUND;
  }

  /** Reads a key and its colon, and gives the key's id. */
  #key(inFlow: boolean): number {
    const { document } = this;
    const cursor = this.#cursor;
    const { bytes, source, byte, at: start } = cursor;
    if (isQuote(byte)) {
      const id = document.addText(readQuoted(cursor));
      cursor.at = skipBlanks(bytes, cursor.at);
      if (cursor.byte !== COLON) throw source.expected(cursor.at, '":" after the key');
      cursor.at++;
      return id;
    }
    const isCollection =
      byte === OPEN_BRACKET || byte === OPEN_BRACE || cursor.sees(MINUS) || cursor.sees(QUESTION);
    const isDecorated = byte === AMPERSAND || byte === STAR || byte === BANG;
    const colon =
      isCollection || isDecorated ? NOT_FOUND : keyColon(bytes, start, inFlow, 'always');
    if (colon <= start) throw source.expected(start, '"key: value"');
    cursor.at = colon + 1;
    const id = document.sourceText(start, trimEnd(bytes, start, colon));
    return document.texts[id] === '<<' ? MERGE : id;
  }

  #open(kind: number, key: number, depth: number): number {
    this.#anchors.enter(depth, this.#cursor.at);
    return this.document.add(kind, key, this.#cursor.at);
  }

  /** Reads one key and its value; for `<<`, it adds the maps to merge to `merged` instead. */
  #entry(indent: number, context: Context, depth: number, merged: number[]): void {
    const key = this.#key(context === 'flow');
    const value = this.#node(key, indent, context, depth + 1);
    if (key === MERGE) for (const map of this.#anchors.mergedMaps(value)) merged.push(map);
  }

  #closeMap(map: number, merged: readonly number[]): number {
    this.document.close(map, MAP);
    if (merged.length > 0) this.#anchors.merge(map, merged);
    return map;
  }

  /** Moves to the next line, and tells whether it continues the block at `indent`. */
  #continues(indent: number): boolean {
    const cursor = this.#cursor;
    cursor.skip();
    if (cursor.endsStream) return false;
    if (!cursor.startsLine || cursor.column > indent) throw this.#misplaced();
    return cursor.column === indent;
  }

  #misplaced(): Error {
    const { source, at, startsLine } = this.#cursor;
    if (!startsLine) return source.expected(at, 'the end of the line');
    return this.#cursor.indentationError(at, 'this line does not line up with those before it');
  }

  #blockMap(key: number, depth: number): number {
    const indent = this.#cursor.column;
    const map = this.#open(MAP, key, depth);
    const merged: number[] = [];
    do this.#entry(indent, 'key', depth, merged);
    while (this.#continues(indent));
    return this.#closeMap(map, merged);
  }

  #blockSequence(key: number, depth: number): number {
    const cursor = this.#cursor;
    const indent = cursor.column;
    const sequence = this.#open(SEQUENCE, key, depth);
    do {
      cursor.at++;
      this.#node(NO_TEXT, indent, 'dash', depth + 1);
    } while (this.#continues(indent) && cursor.sees(MINUS));
    return this.document.close(sequence, SEQUENCE);
  }

  /** Moves past the opening bracket or a comma, and tells whether an item follows. */
  #hasFlowItem(isFirst: boolean, closing: number): boolean {
    const cursor = this.#cursor;
    const bracket = String.fromCharCode(closing);
    if (!isFirst) cursor.skip();
    if (isFirst || cursor.byte === COMMA) {
      cursor.at++;
      cursor.skip();
      if (!endsFlowItem(cursor.byte) && !cursor.endsStream) return true;
      if (cursor.byte !== closing)
        throw cursor.source.expected(cursor.at, `a value or "${bracket}"`);
    }
    if (cursor.byte !== closing) throw cursor.source.expected(cursor.at, `"," or "${bracket}"`);
    cursor.at++;
    return false;
  }

  #flowMap(key: number, depth: number): number {
    const map = this.#open(MAP, key, depth);
    const merged: number[] = [];
    for (let isFirst = true; this.#hasFlowItem(isFirst, CLOSE_BRACE); isFirst = false) {
      this.#entry(0, 'flow', depth, merged);
    }
    return this.#closeMap(map, merged);
  }

  #flowSequence(key: number, depth: number): number {
    const { document } = this;
    const cursor = this.#cursor;
    this.#anchors.enter(depth, cursor.at);
    const end = addBracketedNumbers(document, key, cursor.at + 1);
    if (end !== NOT_FOUND) {
      cursor.at = end;
      return document.nodeCount - 1;
    }
    const sequence = document.add(SEQUENCE, key, cursor.at);
    for (let isFirst = true; this.#hasFlowItem(isFirst, CLOSE_BRACKET); isFirst = false) {
      this.#node(NO_TEXT, 0, 'flow', depth + 1);
    }
    return document.close(sequence, SEQUENCE);
  }
}

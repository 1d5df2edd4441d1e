/** Reads OpenCV's XML, in which an element is a map, a sequence or a value by what it holds. */
import {
  AMPERSAND,
  APOSTROPHE,
  BANG,
  END,
  EQUALS,
  GREATER,
  isDigit,
  isLetter,
  isSpace,
  LESS,
  QUESTION,
  QUOTE,
  SLASH,
  skipIndentation,
  skipSpace,
  UNDERSCORE,
} from '../document/ascii.js';
import {
  type Document,
  MAP,
  NO_TEXT,
  NULL,
  NUMBER,
  NUMBERS,
  READING_TAGS,
  SEQUENCE,
  STRING,
} from '../document/document.js';
import type { Source } from '../document/source.js';
import { addBoolean, addWord } from '../document/words.js';
import { addBinary } from '../numbers/binary-block.js';
import { SpacedNumbers } from '../numbers/scan.js';
import { decodeEntities } from './entities.js';

const IS_NAME = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(
    isLetter(byte) || isDigit(byte) || byte > 0x7f || '_-.:'.includes(String.fromCharCode(byte)),
  ),
);

interface Attributes {
  /** A type name; or `binary`, `str`, `bool`, `seq` or `map`, which say how to read the contents. */
  type_id?: string;
  /** The key, where that cannot be the element's name. */
  key?: string;
  /** `seq` or `map`: what the element is if it holds nothing. */
  empty?: string;
}

const NO_ATTRIBUTES: Attributes = {};

export function readXml(document: Document): void {
  new XmlReader(document).readStreams();
}

class XmlReader {
  readonly #source: Source;
  readonly #bytes: Uint8Array;
  readonly #numbers = new SpacedNumbers();
  #at = 0;

  constructor(readonly document: Document) {
    this.#source = document.source;
    this.#bytes = document.source.bytes;
  }

  readStreams(): void {
    const { document } = this;
    const source = this.#source;
    this.#skip();
    do {
      const start = this.#at;
      if (!source.has(start, '<opencv_storage') || this.#nameEnd(start + 1) !== start + 15) {
        throw source.expected(start, '<opencv_storage>');
      }
      const root = document.nodeCount;
      this.#element(0);
      if (document.kind(root) === NULL) document.close(root, MAP);
      if (document.kind(root) < NUMBERS) throw source.expected(document.start(root), 'an element');
      document.roots.push(root);
      document.appendAt = this.#bytes.lastIndexOf(LESS, this.#at - 1);
      this.#skip();
    } while (this.#at < source.length);
  }

  /** Moves past spaces, comments and processing instructions. */
  #skip(): void {
    const source = this.#source;
    const bytes = this.#bytes;
    let at = skipIndentation(source.view, this.#at);
    while (bytes[at] === LESS) {
      if (bytes[at + 1] === QUESTION) at = source.find(at, at + 2, '?>', 'declaration') + 2;
      else if (bytes[at + 1] === BANG && source.has(at, '<!--'))
        at = source.find(at, at + 4, '-->', 'comment') + 3;
      else break;
      at = skipSpace(bytes, at);
    }
    this.#at = at;
  }

  #nameEnd(start: number): number {
    const bytes = this.#bytes;
    let at = start;
    while (IS_NAME[bytes[at]] !== 0) at++;
    if (at === start) throw this.#source.expected(start, 'a name');
    return at;
  }

  /** Reads up to the `>` or `/>` of an opening tag. */
  #attributes(): Attributes {
    const source = this.#source;
    const bytes = this.#bytes;
    const attributes: Attributes = {};
    let at = skipSpace(bytes, this.#at);
    while (bytes[at] !== GREATER && !source.has(at, '/>')) {
      if (!IS_NAME[bytes[at]]) throw source.expected(at, '">"');
      const nameEnd = this.#nameEnd(at);
      const name = source.text(at, nameEnd);
      const equals = skipSpace(bytes, nameEnd);
      const quote = skipSpace(bytes, equals + 1);
      if (bytes[equals] !== EQUALS || (bytes[quote] !== QUOTE && bytes[quote] !== APOSTROPHE)) {
        throw source.expected(equals, `="…" after ${name}`);
      }
      const end = source.find(quote, quote + 1, String.fromCharCode(bytes[quote]), 'attribute');
      if (name === 'type_id' || name === 'key' || name === 'empty') {
        attributes[name] = decodeEntities(source, quote + 1, end);
      }
      at = skipSpace(bytes, end + 1);
    }
    this.#at = at;
    return attributes;
  }

  /** Reads the element at the cursor, and tells whether it has a key. */
  #element(depth: number): boolean {
    const { document } = this;
    const bytes = this.#bytes;
    const name = this.#at + 1;
    const nameEnd = this.#nameEnd(name);
    this.#at = nameEnd;
    const attributes = bytes[nameEnd] === GREATER ? NO_ATTRIBUTES : this.#attributes();
    let key = NO_TEXT;
    if (attributes.key !== undefined) key = document.addText(attributes.key);
    else if (depth > 0 && (bytes[name] !== UNDERSCORE || nameEnd > name + 1))
      key = document.sourceText(name, nameEnd);

    const node = document.nodeCount;
    const type = attributes.type_id;
    if (bytes[this.#at] === SLASH) {
      document.add(NULL, key, name - 1);
      this.#at += 2;
    } else {
      this.#at++;
      if (type === 'binary' || type === 'str' || type === 'bool') this.#typedText(key, type);
      else this.#contents(key, name - 1, depth, type === 'seq');
      this.#closingTag(name, nameEnd);
    }
    if (attributes !== NO_ATTRIBUTES) this.#applyType(node, attributes);
    return key !== NO_TEXT;
  }

  #applyType(node: number, { type_id: type = '', empty = type }: Attributes): void {
    const { document } = this;
    if (document.kind(node) === NULL && (empty === 'seq' || empty === 'map')) {
      document.close(node, empty === 'seq' ? SEQUENCE : MAP);
    }
    if (type && !READING_TAGS.includes(type)) document.setTag(node, document.addText(type));
  }

  #closingTag(name: number, nameEnd: number): void {
    const bytes = this.#bytes;
    const start = this.#at;
    let at = start + 2;
    let matches = bytes[start] === LESS && bytes[start + 1] === SLASH;
    for (let i = name; matches && i < nameEnd; i++) matches = bytes[i] === bytes[at++];
    if (matches) at = skipSpace(bytes, at);
    if (!matches || bytes[at] !== GREATER) {
      throw this.#source.expected(start, `</${this.#source.text(name, nameEnd)}>`);
    }
    this.#at = at + 1;
  }

  #typedText(key: number, type: 'binary' | 'str' | 'bool'): void {
    const bytes = this.#bytes;
    this.#skip();
    const start = this.#at;
    if (type === 'str' && bytes[start] === QUOTE) {
      this.#word(key);
    } else {
      this.#at = this.#source.find(start, start, '<', 'element');
      let end = this.#at;
      while (end > start && isSpace(bytes[end - 1])) end--;
      if (type === 'str') this.#string(key, start, decodeEntities(this.#source, start, end));
      else (type === 'bool' ? addBoolean : addBinary)(this.document, key, start, end);
    }
    this.#skip();
  }

  /** Reads what stands between an element's tags. */
  #contents(key: number, start: number, depth: number, isSequence: boolean): void {
    const { document } = this;
    const bytes = this.#bytes;
    this.#skip();
    const first = this.#at;
    if (bytes[first] !== LESS) {
      const numbers = this.#numbers;
      if (numbers.scan(this.#source, first) && bytes[numbers.end + 1] === SLASH) {
        const isList = isSequence || numbers.count > 1;
        if (isList) document.checkDepth(depth, start);
        document.add(isList ? NUMBERS : NUMBER, key, first, numbers.count);
        this.#at = numbers.end;
        return;
      }
    }
    const node = document.add(NULL, key, start);
    if (this.#seesEnd()) return;
    if (!isSequence && !this.#seesElement()) {
      // A lone word is the element's value, and takes its place.
      this.#word(NO_TEXT);
      this.#skip();
      if (this.#seesEnd()) {
        document.truncate(node);
        document.add(document.kind(node + 1), key, first, document.payload(node + 1));
        return;
      }
    }
    document.checkDepth(depth, start);
    document.close(node, this.#children(node, depth) ? MAP : SEQUENCE);
  }

  /** Reads the rest of a collection, and tells whether it is a map. */
  #children(parent: number, depth: number): boolean {
    let isMap = this.document.nodeCount > parent + 1 ? false : undefined;
    for (; !this.#seesEnd(); this.#skip()) {
      const start = this.#at;
      let hasKey = false;
      if (this.#seesElement()) hasKey = this.#element(depth + 1);
      else this.#word(NO_TEXT);
      isMap ??= hasKey;
      if (hasKey !== isMap) {
        throw this.#source.expected(
          start,
          isMap ? 'a named element' : 'a value, <_> or a closing tag',
        );
      }
    }
    return isMap === true;
  }

  #seesEnd(): boolean {
    const byte = this.#bytes[this.#at];
    return byte === END || (byte === LESS && this.#bytes[this.#at + 1] === SLASH);
  }

  #seesElement(): boolean {
    return this.#bytes[this.#at] === LESS && this.#bytes[this.#at + 1] !== BANG;
  }

  #string(key: number, start: number, text: string): void {
    this.document.add(STRING, key, start, this.document.addText(text));
  }

  /** Reads a CDATA section, text in quotes, or text up to the next space. */
  #word(key: number): void {
    const source = this.#source;
    const bytes = this.#bytes;
    const start = this.#at;
    if (bytes[start] === LESS) {
      if (!source.has(start, '<![CDATA[')) throw source.expected(start, 'an element or a comment');
      this.#at = source.find(start, start, ']]>', 'section') + 3;
      this.#string(key, start, source.text(start + 9, this.#at - 3).replace(/\r\n?/g, '\n'));
      return;
    }
    const isQuoted = bytes[start] === QUOTE;
    let hasReferences = false;
    let end = isQuoted ? start + 1 : start;
    for (; bytes[end] !== LESS && bytes[end] !== END; end++) {
      if (isQuoted ? bytes[end] === QUOTE : isSpace(bytes[end])) break;
      hasReferences ||= bytes[end] === AMPERSAND;
    }
    if (isQuoted && bytes[end] !== QUOTE) throw source.error(start, 'this string is never closed');
    this.#at = isQuoted ? end + 1 : end;
    if (isQuoted) this.#string(key, start, decodeEntities(source, start + 1, end));
    else if (hasReferences) this.#string(key, start, decodeEntities(source, start, end));
    else addWord(this.document, key, start, end);
  }
}

/** Writes YAML as OpenCV does, keeping to what its reader understands. */
import type { Document } from '../document/document.js';
import type { NumberStyle } from '../numbers/print.js';
import { Emitter, type Frame, type Key } from '../writing/emitter.js';
import { type Drain, Sink } from '../writing/sink.js';

const INDENT = 3;
const ESCAPES: Readonly<Record<string, string>> = {
  '"': '\\"',
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};

function quoted(text: string): string {
  const escaped = text.replace(/["\\\p{Cc}\p{Cs}\u2028\u2029\ufeff\ufffe\uffff]/gu, (character) => {
    return ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
  return `"${escaped}"`;
}

function isPlainString(text: string): boolean {
  if (!/^[a-z_][\w ./()+-]*$/i.test(text) || text.endsWith(' ')) return false;
  return !/^(true|false|null|yes|no|on|off)$/i.test(text);
}

const isPlainKey = (key: string): boolean =>
  /^[\p{L}\p{N}_/$(][\p{L}\p{M}\p{N} _./$()+@=-]*$/u.test(key) && !key.endsWith(' ');

export class YamlEmitter extends Emitter {
  protected readonly hasCommas = true;

  /** After an `existing` document, whose text has been written, it starts a new stream. */
  constructor(drain: Drain, existing?: Document) {
    super(new Sink(drain, '.Inf'), 0, INDENT);
    this.sink.text(existing ? '...' : '%YAML:1.0');
    this.sink.newLine(0);
    this.sink.text('---');
  }

  override get takesBinary(): boolean {
    return !this.frame.flow;
  }

  number(key: Key, value: number, style: NumberStyle): void {
    this.#startValue(key);
    this.sink.number(value, style);
  }

  bigint(key: Key, value: bigint): void {
    this.#word(key, String(value));
  }

  string(key: Key, value: string): void {
    this.#word(key, isPlainString(value) ? value : quoted(value));
  }

  /** OpenCV takes a bare `false` for text, and any text for true. */
  boolean(key: Key, value: boolean): void {
    this.#word(key, value ? '!!bool 1' : '!!bool 0');
  }

  null(key: Key): void {
    this.#word(key, 'null');
  }

  binary(key: Key, block: Uint8Array): void {
    this.#word(key, '!!binary |');
    this.sink.base64(block, this.frame.indent + INDENT);
  }

  protected startCollection(key: Key, _isMap: boolean, tag: string): void {
    this.#startItem(key);
    if (tag) this.#afterSpace(`!!${tag}`);
  }

  protected endCollection({ isMap, flow, count, indent }: Frame): void {
    const { sink } = this;
    const inner = Math.max(indent, INDENT);
    if (count === 0 && this.depth > 1) this.#afterSpace(isMap ? '{}' : '[]');
    const commented = this.writeComments(flow ? inner : indent);
    if (count === 0 || !flow) return;
    if (commented) sink.newLine(inner);
    else sink.text(' ');
    sink.text(isMap ? '}' : ']');
  }

  protected commentText(line: string): string {
    return `# ${line}`.trimEnd();
  }

  #word(key: Key, text: string): void {
    this.#startValue(key);
    this.sink.text(text);
  }

  #startValue(key: Key): void {
    this.#startItem(key);
    this.#afterSpace('');
  }

  #afterSpace(text: string): void {
    if (this.#wantsSpace) this.sink.text(' ');
    this.sink.text(text);
    this.#wantsSpace = true;
  }

  /** False right after the separator of a flow sequence. */
  #wantsSpace = true;

  /** Writes what precedes a value: a separator or the opening bracket, and the key or dash. */
  #startItem(key: Key): void {
    const { sink, frame } = this;
    const isFirst = frame.count++ === 0;
    const name = key === undefined || isPlainKey(key) ? key : quoted(key);
    // OpenCV takes a block that starts with a digit or a quote for a single value.
    if (isFirst && name !== undefined && /^[\d"]/.test(name)) frame.flow = true;
    if (frame.flow) {
      const indent = Math.max(frame.indent, INDENT);
      if (!isFirst) sink.text(',');
      else if (this.depth > 1) this.#afterSpace(frame.isMap ? '{' : '[');
      else {
        sink.newLine(0);
        sink.text('{');
      }
      if (this.writeComments(indent)) sink.newLine(indent);
      else sink.spaceOrNewLine(indent);
    } else {
      this.writeComments(frame.indent);
      sink.newLine(frame.indent);
    }
    if (name !== undefined) sink.text(`${name}:`);
    else if (!frame.flow) sink.text('-');
    this.#wantsSpace = name !== undefined || !frame.flow;
  }
}

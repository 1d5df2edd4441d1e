import type { Document } from '../document/document.js';
import type { NumberStyle } from '../numbers/print.js';
import { Emitter, type Frame, type Key, type Opening } from '../writing/emitter.js';
import { type Drain, Sink } from '../writing/sink.js';
import { BASE64_PREFIX, TYPE_KEY } from './conventions.js';

const INDENT = 4;

/** Writes standard JSON, but for NaN and comments, which are as OpenCV writes them. */
export class JsonEmitter extends Emitter {
  protected readonly hasCommas = true;
  #hasComma = false;

  /** It continues an `existing` document, whose text has been written up to its last brace. */
  constructor(drain: Drain, existing?: Document) {
    super(new Sink(drain, '1e999'), INDENT, INDENT);
    if (existing) {
      this.frame.count = existing.children(existing.roots[existing.roots.length - 1]).length;
      this.#hasComma = existing.endsInComma;
    } else {
      this.sink.text('{');
    }
  }

  override begin(key: Key, opening: Opening): void {
    super.begin(key, opening);
    if (opening.isMap && opening.tag) this.string(TYPE_KEY, opening.tag);
  }

  number(key: Key, value: number, style: NumberStyle): void {
    this.#word(key, '');
    this.sink.number(value, style);
  }

  bigint(key: Key, value: bigint): void {
    this.#word(key, String(value));
  }

  string(key: Key, value: string): void {
    const text = JSON.stringify(value);
    this.#word(key, value.startsWith(BASE64_PREFIX) ? text.replace('$', '\\u0024') : text);
  }

  boolean(key: Key, value: boolean): void {
    this.#word(key, String(value));
  }

  null(key: Key): void {
    this.#word(key, 'null');
  }

  binary(key: Key, block: Uint8Array): void {
    this.#word(key, `"${BASE64_PREFIX}`);
    this.sink.base64(block);
    this.sink.text('"');
  }

  protected startCollection(key: Key, isMap: boolean): void {
    this.#word(key, isMap ? '{' : '[');
  }

  protected endCollection({ isMap, flow, count, indent }: Frame): void {
    const { sink } = this;
    if (this.writeComments(indent) || (count > 0 && !flow)) sink.newLine(indent - INDENT);
    else if (count > 0) sink.text(' ');
    sink.text(isMap ? '}' : ']');
  }

  protected commentText(line: string): string {
    return `// ${line}`.trimEnd();
  }

  #word(key: Key, text: string): void {
    const { sink, frame } = this;
    if (frame.count++ > 0 && !this.#hasComma) sink.text(',');
    this.#hasComma = false;
    if (this.writeComments(frame.indent) || !frame.flow) sink.newLine(frame.indent);
    else sink.spaceOrNewLine(frame.indent);
    if (key !== undefined) sink.text(`${JSON.stringify(key)}: `);
    sink.text(text);
  }
}

/** Writes OpenCV's XML. What that cannot say goes into attributes, which OpenCV passes over. */
import type { Document } from '../document/document.js';
import type { NumberStyle } from '../numbers/print.js';
import { Emitter, type Frame, type Key } from '../writing/emitter.js';
import { type Drain, Sink } from '../writing/sink.js';
import { encodeEntities } from './entities.js';

const INDENT = 2;

/** The nearest name to `key` that OpenCV accepts for an element. */
function elementName(key: Key): string {
  if (key === undefined) return '_';
  const name = key.replace(/[^\w-]/g, '_');
  return /^([a-z]|_.)/i.test(name) ? name : `_${name || '_'}`;
}

const isPlainString = (text: string): boolean =>
  /^[a-z_][\w.-]*$/i.test(text) && !/^(true|false)$/i.test(text);

export class XmlEmitter extends Emitter {
  protected readonly hasCommas = false;
  /** Whether the last opening tag still lacks its `>`, in case the collection stays empty. */
  #isTagOpen = false;
  /** Whether the line ends in a bare value, which another may follow. */
  #endsInValue = false;
  /** Writes the first value of a sequence, which waits: were it alone, it would need a `<_>`. */
  #held: (() => void) | undefined;

  /** It continues an `existing` document, whose text has been written up to its last tag. */
  constructor(drain: Drain, existing?: Document) {
    super(new Sink(drain, '.Inf'), 0, INDENT);
    if (existing) return;
    this.sink.text('<?xml version="1.0"?>');
    this.sink.newLine(0);
    this.sink.text('<opencv_storage>');
  }

  number(key: Key, value: number, style: NumberStyle): void {
    this.#value(key, () => this.sink.number(value, style));
  }

  bigint(key: Key, value: bigint): void {
    this.#value(key, () => this.sink.text(String(value)));
  }

  string(key: Key, value: string): void {
    this.#value(key, () =>
      this.sink.text(isPlainString(value) ? value : `"${encodeEntities(value)}"`),
    );
  }

  boolean(key: Key, value: boolean): void {
    this.#openingTag(key, 'bool');
    this.sink.text(`>${Number(value)}</${elementName(key)}>`);
  }

  null(key: Key): void {
    this.#openingTag(key, '');
    this.sink.text(`></${elementName(key)}>`);
  }

  binary(key: Key, block: Uint8Array): void {
    const indent = this.frame.indent + INDENT;
    this.#openingTag(key, 'binary');
    this.sink.text('>');
    this.sink.base64(block, indent);
    this.sink.newLine(indent);
    this.sink.text(`</${elementName(key)}>`);
  }

  override comment(text: string, trailing: boolean): void {
    this.#release(true);
    super.comment(text, trailing);
  }

  protected startCollection(key: Key, _isMap: boolean, tag: string): void {
    this.#openingTag(key, tag);
    this.#isTagOpen = true;
  }

  protected endCollection({ key, isMap, count, indent }: Frame): void {
    if (count === 0 && this.#isTagOpen) this.sink.text(` empty="${isMap ? 'map' : 'seq'}"`);
    this.#release(true);
    this.#closeOpeningTag();
    this.writeComments(indent);
    if (this.depth === 1) this.sink.newLine(0);
    this.sink.text(`</${this.depth === 1 ? 'opencv_storage' : elementName(key)}>`);
    this.#endsInValue = false;
  }

  protected commentText(line: string): string {
    return `<!-- ${line.replace(/-(?=-)/g, '- ')} -->`;
  }

  #value(key: Key, write: () => void): void {
    const { frame } = this;
    if (key !== undefined) {
      this.#openingTag(key, '');
      this.sink.text('>');
      write();
      this.sink.text(`</${elementName(key)}>`);
    } else if (frame.count++ === 0) {
      this.#held = write;
    } else {
      this.#release(false);
      this.#bareValue(write);
    }
  }

  #bareValue(write: () => void): void {
    const { indent } = this.frame;
    this.#closeOpeningTag();
    if (this.writeComments(indent) || !this.#endsInValue) this.sink.newLine(indent);
    else this.sink.spaceOrNewLine(indent);
    write();
    this.#endsInValue = true;
  }

  #release(mayBeAlone: boolean): void {
    const write = this.#held;
    if (!write) return;
    this.#held = undefined;
    this.#bareValue(() => {
      if (mayBeAlone) this.sink.text('<_>');
      write();
      if (mayBeAlone) this.sink.text('</_>');
    });
    this.#endsInValue = !mayBeAlone;
  }

  #closeOpeningTag(): void {
    if (this.#isTagOpen) this.sink.text('>');
    this.#isTagOpen = false;
  }

  /** Starts an element on a new line, up to the `>` of its opening tag. */
  #openingTag(key: Key, type: string): void {
    const { sink, frame } = this;
    this.#release(false);
    this.#closeOpeningTag();
    this.writeComments(frame.indent);
    frame.count++;
    const name = elementName(key);
    sink.newLine(frame.indent);
    sink.text(`<${name}`);
    if (key !== undefined && key !== name) sink.text(` key="${encodeEntities(key)}"`);
    if (type) sink.text(` type_id="${type}"`);
    this.#endsInValue = false;
  }
}

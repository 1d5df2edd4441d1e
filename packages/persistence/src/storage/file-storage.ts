import { CvError, type FilePath, Mat, SparseMat } from '@cv/core';
import { argumentError, checkInteger, checkOptions, describe, readPath } from '@cv/core/internal';
import type { StorageFormat } from '../document/document.js';
import { type ReadOptions, type ReadSettings, readSettings } from '../document/settings.js';
import { loadContents, loadFile, type StorageContents } from '../files/load.js';
import { checkWritable, formatOfName, saveFile, saveText } from '../files/save.js';
import { ChildIndex } from '../nodes/child-index.js';
import { FileNode, type FileNodeType } from '../nodes/file-node.js';
import { typeOfInstance } from '../values/register-type.js';
import type { ValueStyle } from '../values/write-value.js';
import type { Opening } from '../writing/emitter.js';
import { isTypeName } from '../writing/writer.js';
import { loadExisting } from './append.js';
import { Draft, OPENING_TOKENS } from './draft.js';
import * as flag from './flags.js';
import { type FileStorageFlags, type OpenMode, readFlags } from './flags.js';

/** Starts a map (`{`) or a sequence (`[`); with a colon, in flow style. */
export type StructToken = '{' | '{:' | '[' | '[:';

function readOpening(fn: string, kind: unknown): Opening {
  const opening = OPENING_TOKENS.get(kind);
  if (opening) return opening;
  for (const type of [FileNode.MAP, FileNode.SEQ]) {
    if (kind === type || kind === (type | FileNode.FLOW))
      return { isMap: type === FileNode.MAP, flow: kind !== type };
  }
  const accepted =
    'FileNode.MAP or FileNode.SEQ, perhaps with FileNode.FLOW, or "{", "{:", "[" or "[:"';
  throw argumentError(fn, 'kind', accepted, describe(kind));
}

/**
 * An XML, YAML or JSON file, read node by node or written piece by piece. `readStorage` and
 * `writeStorage` are the short way.
 *
 * What is written reaches the file, whole, on {@link release} or at the end of a `using` block. If
 * any write fails, nothing does, and an older file stays as it was.
 */
export class FileStorage implements Disposable {
  /** Reads; the format is found from the contents. */
  static readonly READ: FileStorageFlags = flag.READ;
  /** Writes a new file. */
  static readonly WRITE: FileStorageFlags = flag.WRITE;
  /** Adds keys to a file, in its own format; in YAML, as a new stream. */
  static readonly APPEND: FileStorageFlags = flag.APPEND;
  /** With READ, the source is the contents. With WRITE, it is only an extension such as `".yml"`. */
  static readonly MEMORY: FileStorageFlags = flag.MEMORY;
  /** The bits of the flags that name a format. */
  static readonly FORMAT_MASK: FileStorageFlags = flag.FORMAT_MASK;
  /** Goes by the extension. Where that says nothing: YAML for a file, and XML in memory. */
  static readonly FORMAT_AUTO: FileStorageFlags = 0;
  /** Writes XML. */
  static readonly FORMAT_XML: FileStorageFlags = flag.FORMAT_FLAGS.xml;
  /** Writes YAML. */
  static readonly FORMAT_YAML: FileStorageFlags = flag.FORMAT_FLAGS.yaml;
  /** Writes JSON. */
  static readonly FORMAT_JSON: FileStorageFlags = flag.FORMAT_FLAGS.json;
  /** Writes the values of dense matrices in base64. */
  static readonly BASE64: FileStorageFlags = flag.BASE64;
  /** `WRITE | BASE64`. */
  static readonly WRITE_BASE64: FileStorageFlags = flag.WRITE | flag.BASE64;

  #format: StorageFormat | undefined;
  #index: ChildIndex | undefined;
  #draft: Draft | undefined;
  /** Where the draft goes; undefined in memory. */
  #path: string | undefined;

  /** Opens `source` as {@link open} does; with no arguments, a storage that is not yet open. */
  constructor(
    source?: FilePath | StorageContents,
    flags: FileStorageFlags = flag.READ,
    options: ReadOptions = {},
  ) {
    if (source !== undefined) this.#open('FileStorage', source, flags, options);
  }

  /** A name for an object, from that of its file: `left-cam` for `data/left-cam.yml.gz`. */
  static getDefaultObjectName(path: FilePath): string {
    const file =
      readPath('FileStorage.getDefaultObjectName', 'path', path)
        .split(/[/\\:]/)
        .pop() ?? '';
    const name = file.replace(/(\.(?!gz$)[^.]*)?(\.gz)?$/, '').replace(/[^\w-]/g, '_');
    if (name === '' || name === '_') return 'unnamed';
    return /^[a-z_]/i.test(name) ? name : `_${name}`;
  }

  /** Releases what was open, and opens `source`. It gives true; a failure throws, with its cause. */
  open(
    source: FilePath | StorageContents,
    flags: FileStorageFlags = flag.READ,
    options: ReadOptions = {},
  ): boolean {
    this.release();
    this.#open('FileStorage.open', source, flags, options);
    return true;
  }

  /** Whether it has been opened and not released. */
  isOpened(): boolean {
    return this.#format !== undefined;
  }

  /** `FORMAT_XML`, `FORMAT_YAML` or `FORMAT_JSON`; `FORMAT_AUTO` if it is not open. */
  getFormat(): FileStorageFlags {
    return this.#format ? flag.FORMAT_FLAGS[this.#format] : FileStorage.FORMAT_AUTO;
  }

  /** Ends any open maps and sequences, saves what was written, and closes the storage. */
  release(): void {
    this.#release('FileStorage.release');
  }

  /** Releases the storage, and gives the text if it was written in memory; otherwise, nothing. */
  releaseAndGetString(): string {
    return this.#release('FileStorage.releaseAndGetString');
  }

  /**
   * Releases the storage, unless a write failed or a map or sequence is still open. Those are signs
   * that an error is leaving the block, so then nothing is saved.
   */
  [Symbol.dispose](): void {
    const draft = this.#draft;
    if (draft?.failure || draft?.isUnfinished) this.#draft = undefined;
    this.release();
    if (draft?.isUnfinished && !draft.failure) {
      throw new CvError(
        'BAD_STATE',
        'FileStorage: nothing is saved, because a map or sequence was not ended',
      );
    }
  }

  /** The top node of a stream, of which most files have one; empty past the last. */
  root(stream = 0): FileNode {
    const fn = 'FileStorage.root';
    const index = this.#reading(fn);
    const root = index.document.roots.at(checkInteger(fn, 'stream', stream, 0));
    return root === undefined ? new FileNode() : new FileNode(index, root);
  }

  /** The first value in the file, as model files have just one. */
  getFirstTopLevelNode(): FileNode {
    this.#reading('FileStorage.getFirstTopLevelNode');
    return this.root().at(0);
  }

  /** The value of a top-level key, from the first stream that has it; otherwise an empty node. */
  get(key: string): FileNode {
    const index = this.#reading('FileStorage.get');
    for (const root of index.document.roots) {
      const node = new FileNode(index, root).get(key);
      if (!node.empty()) return node;
    }
    return new FileNode();
  }

  /**
   * Writes whatever `writeStorage` can, or a FileNode of another file. Keypoints and matches are
   * written as OpenCV's lists of numbers. Inside a sequence, `name` is empty.
   */
  write(name: string | null, value: unknown, options: ValueStyle = {}): this {
    return this.#write('write', (draft, fn) => {
      checkOptions(fn, options);
      draft.write(name, value, options);
    });
  }

  /** Writes an instance of a registered type, or a matrix, for `readObj` to read. */
  writeObj(name: string | null, value: object): this {
    return this.#write('writeObj', (draft, fn) => {
      const isMatrix = value instanceof Mat || value instanceof SparseMat;
      if (!isMatrix && !(typeof value === 'object' && value !== null && typeOfInstance(value))) {
        throw argumentError(fn, 'value', 'a matrix or of a registered type', describe(value));
      }
      draft.write(name, value, {});
    });
  }

  /**
   * Adds numbers to the open sequence, rounded and saturated to the fields of a `format` such as
   * `"f"` or `"2if"`. `values` is flat, with one number for each field of each element.
   */
  writeRaw(format: string, values: ArrayLike<number>): this {
    return this.#write('writeRaw', (draft) => draft.writeRaw(format, values));
  }

  /** Writes a comment of any number of lines; with `append`, from the end of the current one. */
  writeComment(comment: string, options: { append?: boolean } = {}): this {
    return this.#write('writeComment', (draft, fn) => {
      checkOptions(fn, options);
      if (typeof comment !== 'string')
        throw argumentError(fn, 'comment', 'a string', describe(comment));
      draft.comment(comment, options.append ?? false);
    });
  }

  /** Starts a map or a sequence, which `typeName` may tag. Inside a sequence, `name` is empty. */
  startWriteStruct(
    name: string | null,
    kind: FileNodeType | StructToken,
    options: { typeName?: string } = {},
  ): this {
    return this.#write('startWriteStruct', (draft, fn) => {
      checkOptions(fn, options);
      const { typeName: tag = '' } = options;
      if (tag !== '' && !isTypeName(tag)) {
        throw argumentError(fn, 'typeName', 'a word such as "my-camera"', describe(tag));
      }
      draft.begin(name, { ...readOpening(fn, kind), tag });
    });
  }

  /** Ends the innermost map or sequence. */
  endWriteStruct(): this {
    return this.#write('endWriteStruct', (draft) => draft.end());
  }

  /**
   * OpenCV's `<<`: keys and values in turn, where `"{"`, `"{:"`, `"["` and `"[:"` start a map or a
   * sequence, and `"}"` and `"]"` end it. Pass text that might be one of those to {@link write}.
   *
   * ```ts
   * storage.put('size', '{:', 'width', 640, 'height', 480, '}');
   * ```
   */
  put(...items: unknown[]): this {
    return this.#write('put', (draft) => {
      for (const item of items) draft.put(item);
    });
  }

  #open(fn: string, source: unknown, flags: number, options: ReadOptions): void {
    const mode = readFlags(fn, flags);
    const settings = readSettings(fn, options);
    if (mode.mode !== flag.READ) {
      this.#startDraft(fn, source, mode, settings);
      return;
    }
    const document = mode.inMemory
      ? loadContents(fn, source, settings)
      : loadFile(fn, readPath(fn, 'source', source), settings);
    this.#index = new ChildIndex(document);
    this.#format = document.format;
  }

  #startDraft(fn: string, source: unknown, mode: OpenMode, settings: ReadSettings): void {
    const name = mode.inMemory && source === '' ? '' : readPath(fn, 'source', source);
    if (!mode.inMemory) checkWritable(fn, name);
    const existing = mode.mode === flag.APPEND ? loadExisting(fn, name, settings) : undefined;
    const format =
      existing?.document.format ??
      mode.format ??
      formatOfName(name) ??
      (mode.inMemory ? 'xml' : 'yaml');
    if (mode.format && mode.format !== format) {
      throw argumentError(fn, 'the format', `${format}, which ${name} is in`, mode.format);
    }
    this.#draft = new Draft({ format, base64: mode.base64, maxDepth: settings.maxDepth }, existing);
    this.#path = mode.inMemory ? undefined : name;
    this.#format = format;
  }

  #release(fn: string): string {
    const draft = this.#draft;
    const path = this.#path;
    this.#format = this.#index = this.#draft = this.#path = undefined;
    let text = '';
    draft?.attempt(fn, () => {
      const produce = draft.finish.bind(draft);
      if (path === undefined) text = saveText(fn, produce);
      else saveFile(fn, path, produce, draft.existing?.isCompressed);
    });
    return text;
  }

  #reading(fn: string): ChildIndex {
    if (this.#index) return this.#index;
    throw new CvError('BAD_STATE', `${fn}: the storage is not open for reading`);
  }

  #write(method: string, step: (draft: Draft, fn: string) => void): this {
    const fn = `FileStorage.${method}`;
    if (!this.#draft) throw new CvError('BAD_STATE', `${fn}: the storage is not open for writing`);
    this.#draft.attempt(fn, (draft) => step(draft, fn));
    return this;
  }
}

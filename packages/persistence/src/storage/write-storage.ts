import type { FilePath } from '@cv/core';
import { argumentError, describe, readPath } from '@cv/core/internal';
import type { StorageFormat } from '../document/document.js';
import { readSettings, type StorageLimits } from '../document/settings.js';
import { formatOfName, saveFile, saveText } from '../files/save.js';
import { isRecord, type ValueStyle, ValueWriter } from '../values/write-value.js';
import type { Drain } from '../writing/sink.js';
import { Writer } from '../writing/writer.js';

/** The options of {@link writeStorage} and {@link stringifyStorage}. */
export interface WriteStorageOptions extends ValueStyle, Pick<StorageLimits, 'maxDepth'> {
  /** Default: what the file's extension says; YAML in memory. */
  format?: StorageFormat;
  /** Writes the values of dense matrices in base64, which is smaller and faster. Default: false. */
  base64?: boolean;
}

function producer(
  fn: string,
  value: unknown,
  options: WriteStorageOptions,
  path?: string,
): (drain: Drain) => void {
  const { maxDepth } = readSettings(fn, options);
  const { format = path === undefined ? 'yaml' : formatOfName(path), base64 = false } = options;
  if (format === undefined) {
    const accepted =
      'a name that ends in .yml, .yaml, .xml or .json, perhaps with .gz (or give a format)';
    throw argumentError(fn, 'path', accepted, describe(path));
  }
  if (!['yaml', 'xml', 'json'].includes(format)) {
    throw argumentError(fn, 'format', '"yaml", "xml" or "json"', describe(format));
  }
  if (!isRecord(value)) {
    throw argumentError(fn, 'value', 'a plain object, which names what it holds', describe(value));
  }
  return (drain) => {
    const writer = new Writer(fn, { format, base64, maxDepth }, drain);
    new ValueWriter(writer, options).writeEntries(value);
    writer.emitter.finish();
  };
}

/**
 * Writes an object of plain values, matrices and instances of registered types as a file that
 * OpenCV opens: YAML, XML or JSON by the extension, gzipped if that ends in `.gz`. If it fails, an
 * older file stays as it was.
 */
export function writeStorage(
  path: FilePath,
  value: object,
  options: WriteStorageOptions = {},
): void {
  const fn = 'writeStorage';
  const name = readPath(fn, 'path', path);
  saveFile(fn, name, producer(fn, value, options, name));
}

/** The text that {@link writeStorage} would write, by default in YAML. It works in browsers too. */
export function stringifyStorage(value: object, options: WriteStorageOptions = {}): string {
  const fn = 'stringifyStorage';
  return saveText(fn, producer(fn, value, options));
}

import type { FilePath } from '@cv/core';
import { checkInteger, readPath } from '@cv/core/internal';
import { type Document, MAP } from '../document/document.js';
import { type ReadOptions, readSettings } from '../document/settings.js';
import { loadContents, loadFile, type StorageContents } from '../files/load.js';
import { ChildIndex } from '../nodes/child-index.js';
import { valueReader } from '../nodes/file-node.js';
import type { StorageRecord } from '../values/types.js';

/** The options of {@link readStorage} and {@link parseStorage}. */
export interface ReadStorageOptions extends ReadOptions {
  /** Which stream of the file to read. Default: the keys of all of them, the first of each name. */
  root?: number;
}

function contentsOf(fn: string, document: Document, { root }: ReadStorageOptions): unknown {
  let { roots } = document;
  if (root !== undefined) roots = [roots[checkInteger(fn, 'root', root, 0, roots.length - 1)]];
  const reader = valueReader(new ChildIndex(document));
  if (roots.length === 1 && document.kind(roots[0]) !== MAP) return reader.read(roots[0]);
  const record = {};
  for (const node of roots) {
    if (document.kind(node) !== MAP) {
      const reason = 'this stream is a list, so the option root must choose one stream';
      throw document.source.error(document.start(node), reason);
    }
    reader.readEntries(node, record);
  }
  return record;
}

/**
 * Reads an XML, YAML or JSON file, gzipped or not, as plain values and matrices. The format is
 * found from the contents. `T` states what the caller expects, and is not checked.
 *
 * ```ts
 * const { camera_matrix } = readStorage<{ camera_matrix: Mat }>('camera.yml');
 * ```
 */
export function readStorage<T = StorageRecord>(
  path: FilePath,
  options: ReadStorageOptions = {},
): T {
  const fn = 'readStorage';
  const document = loadFile(fn, readPath(fn, 'path', path), readSettings(fn, options));
  return contentsOf(fn, document, options) as T;
}

/** {@link readStorage} for the text or bytes of a file. It works in browsers too. */
export function parseStorage<T = StorageRecord>(
  contents: StorageContents,
  options: ReadStorageOptions = {},
): T {
  const fn = 'parseStorage';
  return contentsOf(fn, loadContents(fn, contents, readSettings(fn, options)), options) as T;
}

/** From chunks of text to a file or a string. */
import { CvError } from '@cv/core';
import { fileError, fileSystem, writeFileWhole } from '@cv/core/internal';
import { gzip } from '#platform';
import type { StorageFormat } from '../document/document.js';
import type { Drain } from '../writing/sink.js';

/** The format that a file name's extension asks for, if it does. */
export function formatOfName(name: string): StorageFormat | undefined {
  const extension = /\.(xml|ya?ml|json)(\.gz)?$/i.exec(name)?.[1].toLowerCase();
  return extension === 'yml' ? 'yaml' : (extension as StorageFormat | undefined);
}

/** Fails now, before the work of writing, if the folder of `path` is missing or closed to us. */
export function checkWritable(fn: string, path: string): void {
  const fs = fileSystem(fn);
  const folder = process.getBuiltinModule('node:path').dirname(path);
  try {
    if (!fs.existsSync(path)) fs.accessSync(folder, fs.constants.W_OK);
  } catch (cause) {
    throw fileError(fn, 'write', path, cause);
  }
}

function joined(produce: (drain: Drain) => void): Uint8Array {
  const chunks: Uint8Array[] = [];
  produce((chunk) => chunks.push(chunk.slice()));
  const bytes = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

/** Replaces a file with what `produce` writes, or leaves it as it was. */
export function saveFile(
  fn: string,
  path: string,
  produce: (drain: Drain) => void,
  compress = /\.gz$/i.test(path),
): void {
  writeFileWhole(fn, path, compress ? (write) => write(gzip(joined(produce))) : produce);
}

export function saveText(fn: string, produce: (drain: Drain) => void): string {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  let text = '';
  produce((chunk) => {
    try {
      text += decoder.decode(chunk);
    } catch (cause) {
      throw new CvError('LIMIT_EXCEEDED', `${fn}: the text is too long for a string`, { cause });
    }
  });
  return text;
}

import { argumentError } from '../errors/arguments.js';
import { CvError } from '../errors/cv-error.js';
import { describe } from '../errors/describe.js';

/** A path as text, or a `file:` URL. */
export type FilePath = string | URL;

export function readPath(fn: string, name: string, value: unknown): string {
  if (typeof value === 'string' && value !== '' && !value.includes('\0')) return value;
  if (value instanceof URL && value.protocol === 'file:' && typeof process === 'object') {
    return process.getBuiltinModule('node:url').fileURLToPath(value);
  }
  throw argumentError(fn, name, 'a file path', describe(value));
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EEXIST: 'a file is in the way',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
  ENAMETOOLONG: 'the name is too long',
};

/** Words a failure of the file system: `imread: cannot read a.png: no such file or folder`. */
export function fileError(fn: string, action: string, path: string, cause: unknown): CvError {
  if (cause instanceof CvError) return cause;
  const { code = '', message } = cause as { code?: string; message: string };
  return new CvError('IO_ERROR', `${fn}: cannot ${action} ${path}: ${CAUSES[code] ?? message}`, {
    cause,
  });
}

import { CvError } from '@cv/core';
import { argumentError, checkInteger, checkOptions, describe } from '@cv/core/internal';

/** Bounds on a file. One that is past them is refused with `LIMIT_EXCEEDED`. */
export interface StorageLimits {
  /** The most bytes, after gunzip and with YAML aliases expanded. Default: 1 GiB; under 2 GiB. */
  maxBytes?: number;
  /** How deep maps and sequences may nest. Default: 256; at most 1024. */
  maxDepth?: number;
}

/** The options of everything that reads a file. */
export interface ReadOptions extends StorageLimits {
  /**
   * The code page of a file that is not Unicode and does not say what it is, by any name that
   * `TextDecoder` knows, such as `gbk` or `windows-1251`. A byte order mark overrules it.
   */
  encoding?: string;
}

export type ReadSettings = Required<StorageLimits> & ReadOptions;

export function checkEncoding(fn: string, encoding: string): string {
  try {
    return new TextDecoder(encoding).encoding;
  } catch {
    throw argumentError(
      fn,
      'encoding',
      'a name such as "gbk" or "windows-1251"',
      describe(encoding),
    );
  }
}

export function readSettings(fn: string, options: ReadOptions): ReadSettings {
  checkOptions(fn, options);
  const { maxBytes = 2 ** 30, maxDepth = 256 } = options;
  return {
    maxBytes: checkInteger(fn, 'maxBytes', maxBytes, 1),
    maxDepth: checkInteger(fn, 'maxDepth', maxDepth, 1, 1024),
    encoding: options.encoding === undefined ? undefined : checkEncoding(fn, options.encoding),
  };
}

/** Who is reading what, for error messages. */
export interface Origin {
  readonly fn: string;
  /** The path, or a stand-in for contents that came in memory. */
  readonly name: string;
  readonly settings: ReadSettings;
}

export function tooLarge({ fn, name, settings }: Origin, when = ''): CvError {
  const message = `${fn}: ${name} holds more than ${settings.maxBytes} bytes${when}`;
  return new CvError('LIMIT_EXCEEDED', `${message}; the option maxBytes raises this limit`);
}

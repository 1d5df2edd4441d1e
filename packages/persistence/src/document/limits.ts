import { CvError } from '@cv/core';
import { checkInteger, checkOptions } from '@cv/core/internal';

/** Bounds on a file. One that is past them is refused with `LIMIT_EXCEEDED`. */
export interface StorageLimits {
  /** The most bytes, after gunzip and with YAML aliases expanded. Default: 1 GiB; under 2 GiB. */
  maxBytes?: number;
  /** How deep maps and sequences may nest. Default: 256; at most 1024. */
  maxDepth?: number;
}

export type Limits = Required<StorageLimits>;

export function readLimits(fn: string, options: StorageLimits): Limits {
  checkOptions(fn, options);
  const { maxBytes = 2 ** 30, maxDepth = 256 } = options;
  return {
    maxBytes: checkInteger(fn, 'maxBytes', maxBytes, 1),
    maxDepth: checkInteger(fn, 'maxDepth', maxDepth, 1, 1024),
  };
}

/** Who is reading what, for error messages. */
export interface Origin {
  readonly fn: string;
  /** The path, or a stand-in for contents that came in memory. */
  readonly name: string;
  readonly limits: Limits;
}

export function tooLarge({ fn, name, limits }: Origin, when = ''): CvError {
  const message = `${fn}: ${name} holds more than ${limits.maxBytes} bytes${when}`;
  return new CvError('LIMIT_EXCEEDED', `${message}; the option maxBytes raises this limit`);
}

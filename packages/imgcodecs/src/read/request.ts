import { CvError } from '@cv/core';
import { checkBits, checkInteger } from '@cv/core/internal';
import {
  IMREAD_ANYCOLOR,
  IMREAD_ANYDEPTH,
  IMREAD_COLOR,
  IMREAD_COLOR_RGB,
  IMREAD_IGNORE_ORIENTATION,
  IMREAD_REDUCED_GRAYSCALE_2,
  IMREAD_REDUCED_GRAYSCALE_4,
  IMREAD_REDUCED_GRAYSCALE_8,
  IMREAD_UNCHANGED,
  type ImreadFlags,
} from './flags.js';

/** The options of `imdecode`. */
export interface DecodeOptions {
  /** An image with more pixels is refused, from its header. Default: 2^28. */
  maxPixels?: number;
}

const DEFAULT_MAX_PIXELS = 2 ** 28;

const FLAGS = {
  IMREAD_COLOR,
  IMREAD_ANYDEPTH,
  IMREAD_ANYCOLOR,
  IMREAD_REDUCED_GRAYSCALE_2,
  IMREAD_REDUCED_GRAYSCALE_4,
  IMREAD_REDUCED_GRAYSCALE_8,
  IMREAD_IGNORE_ORIENTATION,
  IMREAD_COLOR_RGB,
};

/** One call's wishes, and the wording of its failures. */
export class ReadRequest {
  readonly #flags: ImreadFlags;
  readonly #maxPixels: number;

  constructor(
    readonly fn: string,
    /** What messages call the image. */
    readonly label: string,
    flags: unknown,
    { maxPixels = DEFAULT_MAX_PIXELS }: DecodeOptions,
  ) {
    this.#flags =
      flags === IMREAD_UNCHANGED ? IMREAD_UNCHANGED : checkBits(fn, 'flags', flags, FLAGS);
    this.#maxPixels = checkInteger(fn, 'maxPixels', maxPixels, 1, Number.MAX_SAFE_INTEGER);
  }

  get unchanged(): boolean {
    return this.#flags === IMREAD_UNCHANGED;
  }

  get keepsDepth(): boolean {
    return this.unchanged || this.#has(IMREAD_ANYDEPTH);
  }

  get orients(): boolean {
    return !this.unchanged && !this.#has(IMREAD_IGNORE_ORIENTATION);
  }

  get isRgb(): boolean {
    return this.#has(IMREAD_COLOR_RGB);
  }

  /** What the width and height are divided by. */
  get reduction(): number {
    if (this.#has(IMREAD_REDUCED_GRAYSCALE_2)) return 2;
    if (this.#has(IMREAD_REDUCED_GRAYSCALE_4)) return 4;
    return this.#has(IMREAD_REDUCED_GRAYSCALE_8) ? 8 : 1;
  }

  /** The channels of the result, for a file that has `stored`. */
  channels(stored: number): number {
    if (this.unchanged) return stored;
    if (this.#has(IMREAD_COLOR | IMREAD_COLOR_RGB)) return 3;
    return this.#has(IMREAD_ANYCOLOR) && stored >= 3 ? 3 : 1;
  }

  /** Refuses an image that is empty or past the limit. */
  checkSize(width: number, height: number): void {
    if (!(width > 0 && height > 0)) throw this.badFile(`its size is ${width}×${height}`);
    if (width * height <= this.#maxPixels) return;
    const reason = `its ${width}×${height} pixels exceed the limit of ${this.#maxPixels} (the maxPixels option)`;
    throw this.error('LIMIT_EXCEEDED', reason);
  }

  badFile(reason: string, cause?: unknown): CvError {
    return this.error('BAD_FILE', reason, cause);
  }

  truncated(format: string, cause?: unknown): CvError {
    return this.badFile(`the ${format} data is truncated`, cause);
  }

  error(code: CvError['code'], reason: string, cause?: unknown): CvError {
    const message = `${this.fn}: cannot read ${this.label}: ${reason}`;
    return new CvError(code, message, cause === undefined ? undefined : { cause });
  }

  #has(bits: number): boolean {
    return !this.unchanged && (this.#flags & bits) !== 0;
  }
}

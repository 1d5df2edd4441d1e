import type { InputArray, Point, PointLike } from '@cv/core';
import { checkFlag, checkOptions, inputImage, readPixel } from '@cv/core/internal';
import { LINE_4, LINE_8 } from './flags.js';
import { segmentPixelsKernel } from './kernels.js';

/** The options of {@link LineIterator}. */
export interface LineIteratorOptions {
  /** 4 to step only across the sides of pixels. Default: 8. */
  connectivity?: 4 | 8;
  /** Whether to start at the left end, which gives the pixels that `line` draws. Default: false. */
  leftToRight?: boolean;
}

/**
 * The pixels of `img` along the segment from `pt1` to `pt2`, both included.
 *
 * ```ts
 * const profile = [...new LineIterator(img, pt1, pt2)].map(({ x, y }) => img.at(y, x));
 * ```
 */
export class LineIterator implements IterableIterator<Point> {
  /** The number of pixels, from first to last. */
  readonly count: number;
  readonly #coordinates: Int32Array;
  #index = 0;

  constructor(img: InputArray, pt1: PointLike, pt2: PointLike, options: LineIteratorOptions = {}) {
    const fn = 'LineIterator';
    const { cols, rows } = inputImage(fn, 'img', img);
    const a = readPixel(fn, 'pt1', pt1);
    const b = readPixel(fn, 'pt2', pt2);
    checkOptions(fn, options);
    const connectivity = checkFlag(fn, 'connectivity', options.connectivity ?? 8, {
      4: LINE_4,
      8: LINE_8,
    });
    const ends = [a.x, a.y, b.x, b.y];
    this.#coordinates = segmentPixelsKernel.run([
      cols,
      rows,
      ends,
      connectivity,
      Boolean(options.leftToRight),
    ]);
    this.count = this.#coordinates.length / 2;
  }

  /** The next pixel. */
  next(): IteratorResult<Point, undefined> {
    if (this.#index === this.count) return { done: true, value: undefined };
    const at = 2 * this.#index++;
    return { done: false, value: { x: this.#coordinates[at], y: this.#coordinates[at + 1] } };
  }

  /** This iterator, so that `for … of` and spreading take it. */
  [Symbol.iterator](): this {
    return this;
  }
}

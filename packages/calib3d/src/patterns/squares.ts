import type { Point, Size } from '@cv/core';
import { areaOf, moved, normOf, stepBetween } from './plane.js';
import type { Shades } from './shades.js';

/** A corner, and the steps from it to the next column and the next row. */
interface Frame {
  readonly corner: Point;
  readonly along: Point;
  readonly down: Point;
  /** 1 if the square that follows it should have the first square's colour, and else -1. */
  readonly parity: number;
}

/** How far into a square it is sampled, as a share of it. Outer squares are often cut short. */
const [DEEP, SHALLOW] = [0.3, 0.15];

/** The squares between, and beyond, corners that may be a chessboard's. */
export class Squares {
  readonly #frames: Frame[];
  readonly #contrasts: number[];

  constructor(
    private readonly shadeAt: Shades,
    readonly corners: readonly Point[],
    readonly size: Size,
  ) {
    const { width } = size;
    this.#frames = corners.map((corner, i) => {
      const left = i % width < width - 1 ? i : i - 1;
      const top = i + width < corners.length ? i : i - width;
      return {
        corner,
        along: stepBetween(corners[left], corners[left + 1]),
        down: stepBetween(corners[top], corners[top + width]),
        parity: ((i % width) + Math.floor(i / width)) & 1 ? -1 : 1,
      };
    });
    this.#contrasts = this.#frames.map((frame) => this.#contrastAt(frame, DEEP));
  }

  /** Whether the square that follows the first corner is a dark one. */
  startsDark(): boolean {
    return this.#contrasts.reduce((sum, value) => sum + value) < 0;
  }

  /** Whether the squares alternate, and stop doing so beyond each side. */
  isWholeBoard(): boolean {
    const { width, height } = this.size;
    const sign = this.startsDark() ? -1 : 1;
    const fitting = this.#contrasts.filter((value) => sign * value > 0);
    if (fitting.length < 0.7 * width * height) return false;

    const goesOn = (first: number, next: number, length: number, inward: number): boolean => {
      let count = 0;
      for (let i = first; i < first + length * next; i += next) {
        const beyond = this.#frameBeyond(i, inward);
        const least = Math.abs(this.#contrasts[i]) / 4;
        const fits = (depth: number) => sign * this.#contrastAt(beyond, depth) > least;
        if (fits(DEEP) || fits(SHALLOW)) count++;
      }
      return count >= 0.6 * length;
    };
    return !(
      goesOn(0, 1, width, width) ||
      goesOn(width * (height - 1), 1, width, -width) ||
      goesOn(0, width, height, 1) ||
      goesOn(width - 1, width, height, -1)
    );
  }

  /** The least distance across any square, in pixels. */
  narrowest(): number {
    return this.#frames.reduce(
      (least, { along, down }) =>
        Math.min(least, areaOf(along, down) / Math.max(normOf(along), normOf(down))),
      Infinity,
    );
  }

  /** Where the board's next corner would be, if steps went on growing as they do up to corner `i`. */
  #frameBeyond(i: number, inward: number): Frame {
    const { corner, along, down, parity } = this.#frames[i];
    const last = stepBetween(this.corners[i + inward], corner);
    const before = stepBetween(this.corners[i + 2 * inward], this.corners[i + inward]);
    return {
      corner: moved(corner, last, normOf(last) / normOf(before)),
      along,
      down,
      parity: -parity,
    };
  }

  /**
   * By how much both of a corner's squares that should have the first square's colour are lighter
   * than both others: below 0 if they are darker, and 0 if neither.
   */
  #contrastAt(frame: Frame, depth: number): number {
    const a = this.#shadeToward(frame, depth, depth);
    const b = this.#shadeToward(frame, -depth, -depth);
    const c = this.#shadeToward(frame, depth, -depth);
    const d = this.#shadeToward(frame, -depth, depth);
    const lighter = Math.min(a, b) - Math.max(c, d);
    const darker = Math.min(c, d) - Math.max(a, b);
    return frame.parity * (Math.max(lighter, 0) - Math.max(darker, 0));
  }

  #shadeToward({ corner: { x, y }, along, down }: Frame, u: number, v: number): number {
    const dx = u * along.x + v * down.x;
    const dy = u * along.y + v * down.y;
    return this.shadeAt(x + dx, y + dy) + this.shadeAt(x + 0.7 * dx, y + 0.7 * dy);
  }
}

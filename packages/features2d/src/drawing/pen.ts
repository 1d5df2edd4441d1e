import type { KeyPoint, Mat, Point, ScalarLike } from '@cv/core';
import { readScalar } from '@cv/core/internal';
import { circle, LINE_AA, line } from '@cv/imgproc';

/** Fractional bits of the coordinates that are drawn. */
const SHIFT = 4;
const MARK_RADIUS = 3;
const LIMIT = 2 ** 30;

const fixed = (length: number): number =>
  Math.max(-LIMIT, Math.min(LIMIT, Math.round(length * 2 ** SHIFT)));
const fixedPoint = ({ x, y }: Point): Point => ({ x: fixed(x), y: fixed(y) });

/** Bright colours whose hues lie far apart for neighbouring indices, and are the same on every run. */
function distinctColour(index: number): number[] {
  const GOLDEN_RATIO = 0.618034;
  const hue = 6 * ((index * GOLDEN_RATIO) % 1);
  const channel = (phase: number): number =>
    255 - 200 * Math.max(0, Math.min(1, 2 - Math.abs(((hue + phase) % 6) - 2)));
  return [channel(1), channel(3), channel(5), 255];
}

/** Gives `colour` for each item, unless it is absent or OpenCV's -1, which ask for one for each. */
export function colours(
  fn: string,
  name: string,
  colour: ScalarLike | undefined,
): (index: number) => ScalarLike {
  if ([colour ?? -1].flat().every((value) => value === -1)) return distinctColour;
  const chosen = readScalar(fn, name, colour, 4);
  return () => chosen;
}

/** Draws anti-aliased marks at sub-pixel positions. */
export class Pen {
  constructor(
    private readonly canvas: Mat,
    private readonly isRich: boolean,
  ) {}

  line(from: Point, to: Point, colour: ScalarLike, thickness = 1): void {
    line(this.canvas, fixedPoint(from), fixedPoint(to), colour, {
      thickness,
      lineType: LINE_AA,
      shift: SHIFT,
    });
  }

  mark({ pt, size, angle }: KeyPoint, colour: ScalarLike): void {
    const radius = this.isRich && size > 0 ? size / 2 : MARK_RADIUS;
    circle(this.canvas, fixedPoint(pt), fixed(radius), colour, { lineType: LINE_AA, shift: SHIFT });
    if (!this.isRich || angle === -1 || !Number.isFinite(angle)) return;
    const radians = (angle * Math.PI) / 180;
    this.line(
      pt,
      { x: pt.x + radius * Math.cos(radians), y: pt.y + radius * Math.sin(radians) },
      colour,
    );
  }
}

import type { Point, Size } from '@cv/core';
import { checkNumber } from '@cv/core/internal';

/** Part of an ellipse. Angles are in degrees, clockwise on the screen. */
export interface Arc {
  readonly center: Point;
  /** Half the width and height. */
  readonly axes: Size;
  readonly angle: number;
  readonly start: number;
  /** From 0 to 360. */
  readonly sweep: number;
}

export const FULL_TURN = 360;
export const RADIANS = Math.PI / 180;

/** The angles of an arc, whose ends may come in either order. */
export function readAngles(
  fn: string,
  angles: Record<string, unknown>,
): Omit<Arc, 'center' | 'axes'> {
  const [angle, from, to] = Object.entries(angles).map(([name, value]) =>
    checkNumber(fn, name, value),
  );
  const sweep = Math.abs(to - from);
  const start = sweep > FULL_TURN ? 0 : Math.min(from, to) % FULL_TURN;
  return { angle: angle % FULL_TURN, start, sweep: Math.min(sweep, FULL_TURN) };
}

/** Rounded so that the sines of 30°, 90° and their like are exact. */
function sine(degrees: number): number {
  return Math.round(Math.sin(degrees * RADIANS) * 2 ** 46) / 2 ** 46;
}

/** The x and y of a vertex every `step` degrees along an arc, and of its end. */
export function arcVertices({ center, axes, angle, start, sweep }: Arc, step: number): number[] {
  const [sin, cos] = [sine(angle), sine(angle + 90)];
  const vertices: number[] = [];
  for (let i = 0; i <= Math.ceil(sweep / step); i++) {
    const at = start + Math.min(i * step, sweep);
    const x = axes.width * sine(at + 90);
    const y = axes.height * sine(at);
    vertices.push(center.x + x * cos - y * sin, center.y + x * sin + y * cos);
  }
  return vertices;
}

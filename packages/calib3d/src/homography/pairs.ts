import { CV_64F, type Mat } from '@cv/core';
import { argumentError, type Scope } from '@cv/core/internal';

/** Moves points to a mean of zero and a mean distance of about one: p′ = (p − centre) × scale. */
export interface Normalisation {
  readonly x: number;
  readonly y: number;
  readonly scale: number;
}

/** Point pairs, normalised as Hartley advises ("In defense of the eight-point algorithm", 1997). */
export interface Pairs {
  /** Four rows: x and y of the source points, then those of the targets. */
  readonly rows: Mat;
  readonly source: Normalisation;
  readonly target: Normalisation;
}

function normalise(fn: string, name: string, points: Mat, into: Mat): Normalisation {
  const [values, out, count] = [points.data, into.data, points.rows];
  let [x, y, spread] = [0, 0, 0];
  for (let i = 0; i < count; i++) {
    x += values[2 * i] / count;
    y += values[2 * i + 1] / count;
  }
  if (!Number.isFinite(x + y)) {
    const bad = values.findIndex((value) => !Number.isFinite(value));
    throw argumentError(fn, `${name}[${bad >> 1}]`, 'finite', String(values[bad]));
  }
  for (let i = 0; i < count; i++)
    spread += Math.abs(values[2 * i] - x) + Math.abs(values[2 * i + 1] - y);
  const scale = spread > 0 ? (2 * count) / spread : 1;
  for (let i = 0; i < count; i++) {
    out[i] = (values[2 * i] - x) * scale;
    out[count + i] = (values[2 * i + 1] - y) * scale;
  }
  return { x, y, scale };
}

/** Both sets are packed N×1 matrices of two channels. */
export function normalisePairs(fn: string, scope: Scope, srcPoints: Mat, dstPoints: Mat): Pairs {
  const rows = scope.temporary([4, srcPoints.rows], CV_64F);
  const source = normalise(fn, 'srcPoints', srcPoints, rows.rowRange(0, 2));
  return { rows, source, target: normalise(fn, 'dstPoints', dstPoints, rows.rowRange(2, 4)) };
}

/**
 * The homography between the original points. Its last entry is 1, unless that entry is zero (the
 * origin goes to infinity), in which case the matrix has unit norm.
 */
export function denormalise(h: readonly number[], { source, target }: Pairs): number[] {
  const fromSource = (row: number): number[] => {
    const [a, b] = [h[3 * row] * source.scale, h[3 * row + 1] * source.scale];
    return [a, b, h[3 * row + 2] - a * source.x - b * source.y];
  };
  const last = fromSource(2);
  const toTarget = (row: number, centre: number): number[] =>
    fromSource(row).map((value, i) => value / target.scale + centre * last[i]);
  const entries = [...toTarget(0, target.x), ...toTarget(1, target.y), ...last];
  const isZero = Math.abs(last[2]) <= 1e-9 * Math.hypot(h[6], h[7], h[8]);
  const divisor = isZero ? Math.hypot(...entries) : last[2];
  return entries.map((value) => value / divisor);
}

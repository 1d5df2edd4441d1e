/** Which source pixels make each pixel of a resized image along one axis, and with what weights. */
import { roundHalfEven } from '@cv/core/internal';
import { interpolationWeights } from './interpolation.js';

/** An axis of `from` pixels becomes one of `to`, at `zoom` new pixels for each old one. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly zoom: number;
}

/**
 * Pixel i is the sum over k < taps of weights[i × taps + k] × source[first[i] + k]. Every tap lies
 * inside the source: the weight of those past an edge has gone to the edge's pixel.
 */
export interface Axis {
  readonly taps: number;
  readonly first: Int32Array;
  readonly weights: Float64Array;
}

const clampIndex = (position: number, last: number): number =>
  Math.trunc(Math.min(Math.max(position, 0), last));

/** `tapsAt` gives the first source pixel of pixel i, and the weights from there on. */
function weighted(
  { from, to }: Stretch,
  mostTaps: number,
  tapsAt: (i: number) => readonly [start: number, weights: readonly number[]],
): Axis {
  const taps = Math.min(mostTaps, from);
  const [first, weights] = [new Int32Array(to), new Float64Array(to * taps)];
  for (let i = 0; i < to; i++) {
    const [start, own] = tapsAt(i);
    first[i] = clampIndex(start, from - taps);
    for (let k = 0; k < own.length; k++)
      weights[i * taps + clampIndex(start + k, from - 1) - first[i]] += own[k];
  }
  return { taps, first, weights };
}

const WHOLE = [1];

export function nearest(stretch: Stretch): Axis {
  const scale = 1 / stretch.zoom;
  return weighted(stretch, 1, (i) => [i * scale, WHOLE]);
}

export function nearestCentre(stretch: Stretch): Axis {
  // OpenCV steps in 16.16 fixed point, which decides its ties. Longer axes would drift with that.
  const bits = Math.max(stretch.from, stretch.to) < 2 ** 15 ? 16n : 32n;
  const [from, to] = [BigInt(stretch.from), BigInt(stretch.to)];
  const step = ((from << bits) + to / 2n) / to;
  const start = step / 2n - (from % 2n);
  return weighted(stretch, 1, (i) => [Number((start + step * BigInt(i)) >> bits), WHOLE]);
}

/** Each position is first rounded to `fractionBits` bits. */
export function interpolated(stretch: Stretch, taps: number, fractionBits: number): Axis {
  const scale = 1 / stretch.zoom;
  const unit = 2 ** fractionBits;
  return weighted(stretch, taps, (i) => {
    const position = scale * (i + 0.5) - 0.5;
    const whole = Math.floor(position);
    const fraction = roundHalfEven((position - whole) * unit) / unit;
    return [whole - (taps / 2 - 1), interpolationWeights(taps, fraction)];
  });
}

/** An overlap this small is an error of rounding. */
const SLIVER = 1e-6;

/** Each pixel is the mean of what it covers. */
export function averaged(stretch: Stretch): Axis {
  const { from, to } = stretch;
  const scale = 1 / stretch.zoom;
  const firstOf = (i: number) => clampIndex(i * scale + SLIVER, from - 1);
  const lastOf = (i: number) =>
    Math.max(firstOf(i), clampIndex((i + 1) * scale - SLIVER, from - 1));
  let taps = 1;
  for (let i = 0; i < to; i++) taps = Math.max(taps, lastOf(i) - firstOf(i) + 1);
  return weighted(stretch, taps, (i) => {
    const begin = Math.min(i * scale, from - SLIVER);
    const end = Math.min((i + 1) * scale, from);
    const shares = [];
    for (let at = firstOf(i), last = lastOf(i); at <= last; at++)
      shares.push((Math.min(at + 1, end) - Math.max(at, begin)) / (end - begin));
    return [firstOf(i), shares];
  });
}

/** A pixel blends two source pixels only where it straddles the line between them. */
export function enlargedByArea(stretch: Stretch): Axis {
  const scale = 1 / stretch.zoom;
  return weighted(stretch, 2, (i) => {
    const whole = Math.floor(i * scale);
    const fraction = Math.fround(Math.max(0, i + 1 - (whole + 1) * stretch.zoom)) % 1;
    return [whole, [1 - fraction, fraction]];
  });
}

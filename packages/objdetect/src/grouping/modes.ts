/** Groups hits by mean shift in position and scale (Dalal, "Finding people in images and videos", 2006). */
import type { Rect, Size } from '@cv/core';
import { roundHalfEven } from '@cv/core/internal';

/** A window that a detector accepted, or a group of them. */
export interface Hit {
  rect: Rect;
  weight: number;
  /** Its size over that of the detector's window. */
  scale: number;
}

/** x, y and the logarithm of the scale. */
type Place = readonly number[];

/** The deviations of the Gaussian around a hit of scale 1. */
const BANDWIDTH = [8, 16, Math.log(1.3)];
const MAX_STEPS = 100;
const LEAST_STEP = 1e-5;
/** Past this squared distance, in deviations, a hit's pull is lost in rounding. */
const REACH = 80;

const bandwidthAt = ([, , z]: Place): Place => [
  BANDWIDTH[0] * Math.exp(z),
  BANDWIDTH[1] * Math.exp(z),
  BANDWIDTH[2],
];

function squaredDistance(a: Place, b: Place, unit: Place): number {
  return (
    ((a[0] - b[0]) / unit[0]) ** 2 + ((a[1] - b[1]) / unit[1]) ** 2 + ((a[2] - b[2]) / unit[2]) ** 2
  );
}

/** The peaks of the hits' weighted density that are higher than `threshold`. */
export function modesOf(hits: readonly Hit[], window: Size, threshold: number): Hit[] {
  const sources = hits.map(({ rect, weight, scale }) => {
    const place = [
      roundHalfEven(rect.x + rect.width / 2),
      roundHalfEven(rect.y + rect.height / 2),
      Math.log(scale),
    ];
    const unit = bandwidthAt(place);
    return { place, unit, height: weight / Math.sqrt(unit[0] + unit[1] + unit[2]) };
  });
  const survey = (from: Place) => {
    const [sums, weights] = [
      [0, 0, 0],
      [0, 0, 0],
    ];
    let density = 0;
    for (const { place, unit, height } of sources) {
      const distance = squaredDistance(from, place, unit);
      if (distance > REACH) continue;
      const pull = height * Math.exp(-distance / 2);
      density += pull;
      for (let k = 0; k < 3; k++) {
        sums[k] += (pull * place[k]) / unit[k];
        weights[k] += pull / unit[k];
      }
    }
    return { density, mean: sums.map((sum, k) => sum / weights[k]) };
  };

  const modes: Place[] = [];
  for (const source of sources) {
    let place = survey(source.place).mean;
    for (let step = 0; step < MAX_STEPS; step++) {
      const last = place;
      place = survey(last).mean;
      if (!(squaredDistance(place, last, bandwidthAt(last)) > LEAST_STEP)) break;
    }
    const isKnown = modes.some((mode) => squaredDistance(place, mode, bandwidthAt(mode)) < 1);
    if (!isKnown && place.every(Number.isFinite)) modes.push(place);
  }
  return modes
    .map((mode) => {
      const scale = Math.exp(mode[2]);
      const [width, height] = [Math.trunc(window.width * scale), Math.trunc(window.height * scale)];
      const [x, y] = [Math.trunc(mode[0] - (width >> 1)), Math.trunc(mode[1] - (height >> 1))];
      return { rect: { x, y, width, height }, weight: survey(mode).density, scale };
    })
    .filter(({ weight }) => weight > threshold);
}

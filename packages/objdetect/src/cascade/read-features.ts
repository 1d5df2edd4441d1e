import type { Size } from '@cv/core';
import type { Part } from '../files/detector-file.js';
import type { Feature } from './cascade.js';

const MAX_RECTANGLES = 3;

function requireWithin(rect: Part, values: number[], corners: number[], window: Size): void {
  const sides = values.slice(0, 4);
  if (!sides.every(Number.isInteger) || sides[2] < 0 || sides[3] < 0) {
    throw rect.fault(`must be a rectangle in whole pixels, not ${sides.join(' ')}`);
  }
  const { width, height } = window;
  if (corners.some((value, i) => value < 0 || value > (i % 2 === 0 ? width : height))) {
    throw rect.fault(`(${sides.join(' ')}) falls outside the ${width}×${height} window`);
  }
}

/** Up to three weighted rectangles, upright or turned by 45° about their top corner. */
export function readHaarFeature(feature: Part, window: Size): Feature {
  const rects = feature.get('rects').items();
  if (rects.length > MAX_RECTANGLES) {
    throw feature.fault(`must have at most ${MAX_RECTANGLES} rectangles, not ${rects.length}`);
  }
  const result: Feature = { corners: [], weights: [], isTilted: feature.isOn('tilted') };
  for (const rect of rects) {
    const values = rect.numbers(5);
    const [x, y, w, h, weight] = values;
    const corners = result.isTilted
      ? [x, y, x - h, y + h, x + w, y + w, x + w - h, y + w + h]
      : [x, y, x + w, y, x, y + h, x + w, y + h];
    requireWithin(rect, values, corners, window);
    result.corners.push(...corners);
    result.weights.push(weight);
  }
  return result;
}

/** A 3×3 grid of cells, of which the file gives the first. */
export function readLbpFeature(feature: Part, window: Size): Feature {
  const rect = feature.get('rect');
  const values = rect.numbers(4);
  const [x, y, width, height] = values;
  const corners: number[] = [];
  for (let i = 0; i < 16; i++) corners.push(x + (i % 4) * width, y + (i >> 2) * height);
  requireWithin(rect, values, corners, window);
  return { corners, weights: [], isTilted: false };
}

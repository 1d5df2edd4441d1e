import type { Size } from '@cv/core';
import type { Part } from '../files/detector-file.js';
import { type Corner, type Feature, SUMS, TILTED } from './cascade.js';

const MAX_RECTANGLES = 3;

function requireWithin(rect: Part, values: Float64Array, corners: Corner[], window: Size): void {
  const [x, y, width, height] = values;
  const text = () => `${x} ${y} ${width} ${height}`;
  if (![x, y, width, height].every(Number.isInteger) || width < 0 || height < 0) {
    throw rect.fault(`must be a rectangle in whole pixels, not ${text()}`);
  }
  if (corners.some(([x, y]) => x < 0 || y < 0 || x > window.width || y > window.height)) {
    throw rect.fault(`(${text()}) falls outside the ${window.width}×${window.height} window`);
  }
}

/** Up to three weighted rectangles, upright or turned by 45° about their top corner. */
export function readHaarFeature(feature: Part, window: Size): Feature {
  const isTilted = feature.has('tilted') && feature.get('tilted').number() !== 0;
  const rects = feature.get('rects').items();
  if (rects.length > MAX_RECTANGLES) {
    throw feature.fault(`must have at most ${MAX_RECTANGLES} rectangles, not ${rects.length}`);
  }
  const result: Feature = { corners: [], weights: [] };
  for (const rect of rects) {
    const values = rect.numbers(5);
    const [x, y, w, h, weight] = values;
    const corners: Corner[] = isTilted
      ? [
          [x, y, TILTED],
          [x - h, y + h, TILTED],
          [x + w, y + w, TILTED],
          [x + w - h, y + w + h, TILTED],
        ]
      : [
          [x, y, SUMS],
          [x + w, y, SUMS],
          [x, y + h, SUMS],
          [x + w, y + h, SUMS],
        ];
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
  const corners = Array.from(
    { length: 16 },
    (_, i): Corner => [x + (i % 4) * width, y + (i >> 2) * height, SUMS],
  );
  requireWithin(rect, values, corners, window);
  return { corners, weights: [] };
}

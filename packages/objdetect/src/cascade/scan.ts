/** Runs a cascade over an image pyramid. */
import { CV_8UC1, CV_32S, type Mat, type Rect, type Size } from '@cv/core';
import { roundHalfEven, withScope } from '@cv/core/internal';
import { INTER_LINEAR_EXACT, integral, integral3, resize, sqrIntegral } from '@cv/imgproc';
import { toGrey } from '@cv/imgproc/internal';
import type { CascadeTables } from './cascade.js';
import { scanCascadeKernel } from './kernels.js';

export interface Cascade extends CascadeTables {
  window: Size;
  isHaar: boolean;
}

/** The windows that passed, and the score of each in the last stage. */
export interface Candidates {
  rects: Rect[];
  scores: number[];
}

/** Scales are 32-bit floats, and so are their products, which decides the pixel that a half rounds to. */
const scaled = (length: number, scale: number) => roundHalfEven(Math.fround(length * scale));

const sizeAt = ({ width, height }: Size, scale: number): Size => ({
  width: scaled(width, scale),
  height: scaled(height, scale),
});

const fitsIn = (inner: Size, outer: Size) =>
  inner.width <= outer.width && inner.height <= outer.height;

/**
 * The powers of `factor` at which the window fits the image and lies from `minSize` to `maxSize`. If
 * none lies there, as may happen when the two are close, the one nearest to `minSize`.
 */
export function scalesOf(window: Size, image: Size, factor: number, minSize: Size, maxSize: Size) {
  const all: number[] = [];
  for (let scale = 1; fitsIn(sizeAt(window, scale), image); scale *= factor) {
    all.push(Math.fround(scale));
  }
  const wanted = all.filter((scale) => {
    const size = sizeAt(window, scale);
    return fitsIn(minSize, size) && fitsIn(size, maxSize);
  });
  if (wanted.length > 0 || all.length === 0) return wanted;
  const distance = (scale: number) => {
    const { width, height } = sizeAt(window, scale);
    return Math.hypot(width - minSize.width, height - minSize.height);
  };
  return [all.reduce((best, scale) => (distance(scale) < distance(best) ? scale : best))];
}

export function scan(fn: string, cascade: Cascade, image: Mat, scales: number[]): Candidates {
  const found: Candidates = { rects: [], scores: [] };
  withScope(fn, (scope) => {
    const dst = image.channels === 1 ? null : scope.temporary(image.shape, CV_8UC1);
    const grey = toGrey(fn, scope.keep(image), { dst });
    for (const table of [cascade.stages, cascade.nodes, cascade.corners]) scope.keep(table);
    for (const scale of scales) {
      const hits = scanLevel(fn, cascade, grey, scale);
      const size = sizeAt(cascade.window, scale);
      for (let i = 0; i < hits.length; i += 3) {
        found.rects.push({ x: scaled(hits[i], scale), y: scaled(hits[i + 1], scale), ...size });
        found.scores.push(hits[i + 2] * cascade.scoreUnit);
      }
    }
  });
  return found;
}

function scanLevel(fn: string, cascade: Cascade, grey: Mat, scale: number): ArrayLike<number> {
  const { window, stages, nodes, corners } = cascade;
  const [rows, cols] = grey.shape.map((length) => roundHalfEven(Math.fround(length / scale)));
  if (rows < window.height || cols < window.width) return [];
  return withScope(fn, (scope) => {
    const level = resize(grey, [cols, rows], {
      interpolation: INTER_LINEAR_EXACT,
      dst: scope.temporary([rows, cols], CV_8UC1),
    });
    const table = () => scope.temporary([rows + 1, cols + 1], CV_32S);
    const { sum, sqsum, tilted } = cascade.hasTilted
      ? integral3(level, { sqdepth: CV_32S, sum: table(), sqsum: table(), tilted: table() })
      : {
          sum: integral(level, { dst: table() }),
          sqsum: cascade.isHaar ? sqrIntegral(level, { sqdepth: CV_32S, dst: table() }) : null,
          tilted: null,
        };
    const step = scale < 2 ? 2 : 1;
    const { width, height } = window;
    return scanCascadeKernel.run([sum, sqsum, tilted, stages, nodes, corners, width, height, step]);
  });
}

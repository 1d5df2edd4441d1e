/** Matching under a mask M. Each sum over a window becomes a correlation with M or with M². */
import {
  add,
  addWeighted,
  CV_8U,
  CV_32F,
  divide,
  extractChannel,
  type Mat,
  max,
  min,
  multiply,
  type StreamOptions,
  scaleAdd,
  sqrSum,
  sqrt,
  subtract,
  sum,
} from '@cv/core';
import { argumentError, inputMat, requireSameShape, requireType } from '@cv/core/internal';
import { correlate } from './correlate.js';
import { type TemplateMatchMode, TM_CCOEFF, TM_CCORR } from './flags.js';

/** Reads the optional mask of `pattern` as CV_32F weights. */
export function readWeights(fn: string, value: unknown, pattern: Mat): Mat | null {
  if (value === undefined || value === null) return null;
  const mask = inputMat(fn, 'mask', value, CV_32F);
  if (mask.empty()) return null;
  requireType(fn, 'mask', mask, {
    depths: [CV_8U, CV_32F],
    channels: [...new Set([1, pattern.channels])],
  });
  requireSameShape(fn, 'mask', mask, 'templ', pattern);
  const weights = mask.depth === CV_8U ? min(mask, 1).convertTo(CV_32F) : mask;
  const totals = sum(weights).slice(0, weights.channels);
  if (totals.every((total) => total > 0 && total < Infinity)) return weights;
  throw argumentError(fn, 'mask', 'of a positive sum in each channel', totals.join(', '));
}

/** The sums over a window I, for the template T. If centred, each is less its mean under M. */
interface Sums {
  /** Σ M² T I */
  products: Mat;
  /** Σ M² I², if it was asked for. */
  energy: Mat | null;
  /** Σ M² T² */
  ownEnergy: number;
}

export function matchMasked(
  scene: Mat,
  pattern: Mat,
  weights: Mat,
  mode: TemplateMatchMode,
  dst: Mat,
  queue: StreamOptions,
): void {
  const isNormed = mode % 2 === 1;
  const isDifference = mode < TM_CCORR;
  const into = (mat: Mat) => ({ ...queue, dst: mat });
  const channels = Array.from({ length: scene.channels }, (_, c) =>
    sumsOf(
      extractChannel(scene, c, queue).convertTo(CV_32F, queue),
      extractChannel(pattern, c).convertTo(CV_32F),
      extractChannel(weights, c % weights.channels),
      { ...queue, isCentred: mode >= TM_CCOEFF, needsEnergy: isNormed || isDifference },
    ),
  );
  const { products, energy, ownEnergy } = channels.reduce((total, next) => ({
    products: add(total.products, next.products, into(total.products)),
    energy: total.energy && next.energy && add(total.energy, next.energy, into(total.energy)),
    ownEnergy: total.ownEnergy + next.ownEnergy,
  }));
  if (energy && isDifference) addWeighted(energy, 1, products, -2, ownEnergy, into(products));
  if (energy && isNormed) {
    const norm = sqrt(
      multiply(max(energy, 0, into(energy)), ownEnergy, into(energy)),
      into(energy),
    );
    divide(products, norm, into(dst));
  } else {
    products.copyTo(dst, queue);
  }
}

interface Request extends StreamOptions {
  isCentred: boolean;
  needsEnergy: boolean;
}

function sumsOf(
  image: Mat,
  templ: Mat,
  mask: Mat,
  { stream, isCentred, needsEnergy }: Request,
): Sums {
  const queue = { stream };
  const [area] = sum(mask);
  const squaredMask = multiply(mask, mask);
  // Centred sums ignore a constant. Without the template's mean, the image's values are smaller.
  const level = isCentred ? sum(multiply(mask, templ))[0] / area : 0;
  const plane = isCentred ? subtract(image, level, queue) : image;
  const weighted = multiply(mask, subtract(templ, level));
  let kernel = multiply(mask, weighted);
  if (isCentred) kernel = scaleAdd(mask, -sum(kernel)[0] / area, kernel);
  let energy = needsEnergy ? correlate(multiply(plane, plane, queue), squaredMask, queue) : null;
  if (energy && isCentred) {
    // Σ M² (I − m)² = Σ M² I² + m Σ (M ΣM² / ΣM − 2 M²) I, where m = Σ M I / ΣM.
    const correction = correlate(
      plane,
      addWeighted(mask, sum(squaredMask)[0] / area, squaredMask, -2, 0),
      queue,
    );
    energy = add(
      energy,
      multiply(correlate(plane, mask, queue), correction, { stream, scale: 1 / area }),
      queue,
    );
  }
  return { products: correlate(plane, kernel, queue), energy, ownEnergy: sqrSum(weighted)[0] };
}

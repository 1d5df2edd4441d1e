import type { KeyPoint } from '@cv/core';
import { argumentError } from '@cv/core/internal';
import { Detector } from '../keypoints/detector.js';
import { withinMask } from '../keypoints/filter.js';
import type { ImageInput } from '../keypoints/input.js';
import type { Schema, Settings } from '../parameters/configurable.js';
import { above, boolean, integer } from '../parameters/fields.js';

/** The settings of {@link DenseFeatureDetector}. */
export interface DenseOptions {
  /** The size of the keypoints of the first level. Default: 1. */
  initFeatureScale?: number;
  /** The number of levels, up to 64. Default: 1. */
  featureScaleLevels?: number;
  /** What the size is multiplied by from one level to the next. Default: 0.1. */
  featureScaleMul?: number;
  /** Pixels between the keypoints of the first level. Default: 6. */
  initXyStep?: number;
  /** Pixels along each edge that the first level leaves out. Default: 0. */
  initImgBound?: number;
  /** Multiplies the step with the size, down to one pixel. Default: true. */
  varyXyStepWithScale?: boolean;
  /** Multiplies the boundary with the size. Default: false. */
  varyImgBoundWithScale?: boolean;
  /** The most keypoints that an image may give; more are refused. Default: 2^24. */
  maxKeypoints?: number;
}

const SCHEMA: Schema<DenseOptions> = {
  className: 'DenseFeatureDetector',
  storedNames: ['Feature2D.Dense'],
  fields: {
    initFeatureScale: above(1),
    featureScaleLevels: integer(1, 1, 64),
    featureScaleMul: above(0.1),
    initXyStep: integer(6, 1),
    initImgBound: integer(0),
    varyXyStepWithScale: boolean(true),
    varyImgBoundWithScale: boolean(false),
    maxKeypoints: integer(2 ** 24),
  },
};

interface Grid {
  readonly size: number;
  readonly step: number;
  readonly bound: number;
}

function gridsOf(settings: Settings<DenseOptions>): Grid[] {
  const { initFeatureScale, initXyStep, initImgBound, featureScaleMul: factor } = settings;
  const grids = [{ size: initFeatureScale, step: initXyStep, bound: initImgBound }];
  while (grids.length < settings.featureScaleLevels) {
    const { size, step, bound } = grids[grids.length - 1];
    grids.push({
      size: size * factor,
      step: settings.varyXyStepWithScale ? Math.max(1, Math.round(step * factor)) : step,
      bound: settings.varyImgBoundWithScale ? Math.round(bound * factor) : bound,
    });
  }
  return grids;
}

/** Lays keypoints on regular grids, level by level and column by column, whatever the image shows. */
export class DenseFeatureDetector extends Detector<DenseOptions> {
  constructor(options: DenseOptions = {}) {
    super(SCHEMA, options);
  }

  /** @hidden */
  protected find({ fn, image: { rows, cols }, mask }: ImageInput): KeyPoint[] {
    const grids = gridsOf(this.options);
    const along = (length: number, { step, bound }: Grid): number =>
      Math.max(0, Math.ceil((length - 2 * bound) / step));
    const total = grids.reduce((sum, grid) => sum + along(rows, grid) * along(cols, grid), 0);
    if (total > this.options.maxKeypoints) {
      const accepted = `at most maxKeypoints (${this.options.maxKeypoints})`;
      throw argumentError(fn, 'the number of keypoints', accepted, `${total}`, 'LIMIT_EXCEEDED');
    }
    const keypoints: KeyPoint[] = [];
    for (const { size, step, bound } of grids) {
      for (let x = bound; x < cols - bound; x += step) {
        for (let y = bound; y < rows - bound; y += step) {
          keypoints.push({ pt: { x, y }, size, angle: -1, response: 0, octave: 0, classId: -1 });
        }
      }
    }
    return withinMask(keypoints, mask);
  }
}

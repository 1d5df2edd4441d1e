import type { KeyPoint } from '@cv/core';
import { FastFeatureDetector } from '../fast/fast.js';
import { Detector } from '../keypoints/detector.js';
import type { ImageInput } from '../keypoints/input.js';
import { checkOrder, type Schema } from '../parameters/configurable.js';
import { boolean, integer } from '../parameters/fields.js';
import type { AdjusterAdapter } from './dynamic.js';

/** The settings of {@link FastAdjuster}. */
export interface FastAdjusterOptions {
  /** The threshold of the next search. Default: 20. */
  initThresh?: number;
  /** Keeps only corners that are stronger than their neighbours. Default: true. */
  nonmax?: boolean;
  /** Default: 1. */
  minThresh?: number;
  /** Default: 200. */
  maxThresh?: number;
}

const SCHEMA: Schema<FastAdjusterOptions> = {
  className: 'FastAdjuster',
  storedNames: ['Feature2D.FastAdjuster'],
  fields: {
    initThresh: integer(20, 0, 255),
    nonmax: boolean(true),
    minThresh: integer(1, 0, 255),
    maxThresh: integer(200, 0, 255),
  },
  check: (fn, settings) => checkOrder(fn, settings, 'minThresh', 'initThresh', 'maxThresh'),
};

/** FAST, with a threshold that moves by 1 at a time, for `DynamicAdaptedFeatureDetector`. */
export class FastAdjuster extends Detector<FastAdjusterOptions> implements AdjusterAdapter {
  constructor(options: FastAdjusterOptions = {}) {
    super(SCHEMA, options);
  }

  /** The threshold that it has reached. */
  get threshold(): number {
    return this.options.initThresh;
  }

  /** Lowers the threshold. */
  tooFew(_min?: number, _detected?: number): void {
    this.configure({ initThresh: Math.max(this.threshold - 1, this.options.minThresh) });
  }

  /** Raises the threshold. */
  tooMany(_max?: number, _detected?: number): void {
    this.configure({ initThresh: Math.min(this.threshold + 1, this.options.maxThresh) });
  }

  /** Whether the threshold is short of both limits. */
  good(): boolean {
    return this.threshold > this.options.minThresh && this.threshold < this.options.maxThresh;
  }

  /** Another at the same threshold. */
  clone(): FastAdjuster {
    return new FastAdjuster(this.options);
  }

  /** @hidden */
  protected find({ grey, mask }: ImageInput): KeyPoint[] {
    const settings = { threshold: this.threshold, nonmaxSuppression: this.options.nonmax };
    return new FastFeatureDetector(settings).detect(grey, { mask });
  }
}

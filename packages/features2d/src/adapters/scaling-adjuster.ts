import { Detector } from '../keypoints/detector.js';
import { checkOrder } from '../parameters/configurable.js';
import { above } from '../parameters/fields.js';
import type { AdjusterAdapter } from './dynamic.js';

/** The settings of `StarAdjuster` and `SurfAdjuster`. */
export interface AdjusterOptions {
  /** The threshold of the next search. Default: 30 for STAR, 400 for SURF. */
  initialThresh?: number;
  /** Default: 2. */
  minThresh?: number;
  /** Default: 200 for STAR, 100,000 for SURF. */
  maxThresh?: number;
}

/** An adjuster whose threshold moves by a tenth at a time. */
export abstract class ScalingAdjuster extends Detector<AdjusterOptions> implements AdjusterAdapter {
  /** @hidden */
  protected constructor(className: string, start: number, limit: number, options: AdjusterOptions) {
    super(
      {
        className,
        storedNames: [`Feature2D.${className}`],
        fields: { initialThresh: above(start), minThresh: above(2), maxThresh: above(limit) },
        check: (fn, settings) =>
          checkOrder(fn, settings, 'minThresh', 'initialThresh', 'maxThresh'),
      },
      options,
    );
  }

  /** The threshold that it has reached. */
  get threshold(): number {
    return this.options.initialThresh;
  }

  /** Lowers the threshold. */
  tooFew(_min?: number, _detected?: number): void {
    this.configure({ initialThresh: Math.max(0.9 * this.threshold, this.options.minThresh) });
  }

  /** Raises the threshold. */
  tooMany(_max?: number, _detected?: number): void {
    this.configure({ initialThresh: Math.min(1.1 * this.threshold, this.options.maxThresh) });
  }

  /** Whether the threshold is short of both limits. */
  good(): boolean {
    return this.threshold > this.options.minThresh && this.threshold < this.options.maxThresh;
  }
}

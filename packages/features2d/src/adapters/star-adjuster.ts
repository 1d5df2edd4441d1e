import type { KeyPoint } from '@cv/core';
import type { ImageInput } from '../keypoints/input.js';
import { StarDetector } from '../star/star-detector.js';
import { type AdjusterOptions, ScalingAdjuster } from './scaling-adjuster.js';

/** STAR, with a `responseThreshold` that moves by a tenth, for `DynamicAdaptedFeatureDetector`. */
export class StarAdjuster extends ScalingAdjuster {
  constructor(options: AdjusterOptions = {}) {
    super('StarAdjuster', 30, 200, options);
  }

  /** Another at the same threshold. */
  clone(): StarAdjuster {
    return new StarAdjuster(this.options);
  }

  /** @hidden */
  override get margin(): number {
    return this.#detector().margin;
  }

  /** @hidden */
  protected find({ grey, mask }: ImageInput): KeyPoint[] {
    return this.#detector().detect(grey, { mask });
  }

  #detector(): StarDetector {
    return new StarDetector({ maxSize: 16, responseThreshold: this.threshold });
  }
}

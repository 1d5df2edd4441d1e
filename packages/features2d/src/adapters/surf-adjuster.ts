import type { KeyPoint } from '@cv/core';
import type { ImageInput } from '../keypoints/input.js';
import { SURF } from '../surf/surf.js';
import { type AdjusterOptions, ScalingAdjuster } from './scaling-adjuster.js';

/** SURF, with a `hessianThreshold` that moves by a tenth, for `DynamicAdaptedFeatureDetector`. */
export class SurfAdjuster extends ScalingAdjuster {
  constructor(options: AdjusterOptions = {}) {
    super('SurfAdjuster', 400, 100_000, options);
  }

  /** Another at the same threshold. */
  clone(): SurfAdjuster {
    return new SurfAdjuster(this.options);
  }

  /** @hidden */
  protected find({ grey, mask }: ImageInput): KeyPoint[] {
    return new SURF({ hessianThreshold: this.threshold }).detect(grey, { mask });
  }
}

import { FastAdjuster } from '../adapters/fast-adjuster.js';
import { StarAdjuster } from '../adapters/star-adjuster.js';
import { SurfAdjuster } from '../adapters/surf-adjuster.js';
import { type Makers, make } from './named.js';

interface Adjusters {
  FAST: FastAdjuster;
  STAR: StarAdjuster;
  SURF: SurfAdjuster;
}

/** The names that {@link createAdjuster} takes. */
export type AdjusterName = keyof Adjusters;

export const ADJUSTERS: Makers<Adjusters> = {
  FAST: () => new FastAdjuster(),
  STAR: () => new StarAdjuster(),
  SURF: () => new SurfAdjuster(),
};

/** An adjuster for `DynamicAdaptedFeatureDetector`, with its default settings. */
export function createAdjuster<Name extends AdjusterName>(name: Name): Adjusters[Name] {
  return make('createAdjuster', ADJUSTERS, name);
}

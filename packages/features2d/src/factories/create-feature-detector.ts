import { either } from '@cv/core/internal';
import { type AdjusterAdapter, DynamicAdaptedFeatureDetector } from '../adapters/dynamic.js';
import { GridAdaptedFeatureDetector } from '../adapters/grid.js';
import { PyramidAdaptedFeatureDetector } from '../adapters/pyramid.js';
import { SimpleBlobDetector } from '../blobs/simple-blob-detector.js';
import { DenseFeatureDetector } from '../dense/dense-feature-detector.js';
import { FastFeatureDetector } from '../fast/fast.js';
import { GFTTDetector } from '../gftt/gftt-detector.js';
import type { FeatureDetector } from '../keypoints/interfaces.js';
import { MSER } from '../mser/mser.js';
import { ORB } from '../orb/orb.js';
import { SIFT } from '../sift/sift.js';
import { StarDetector } from '../star/star-detector.js';
import { SURF } from '../surf/surf.js';
import { ADJUSTERS, type AdjusterName } from './create-adjuster.js';
import { type Makers, make, prefixed } from './named.js';

interface Plain {
  FAST: FastFeatureDetector;
  STAR: StarDetector;
  SIFT: SIFT;
  SURF: SURF;
  ORB: ORB;
  MSER: MSER;
  GFTT: GFTTDetector;
  HARRIS: GFTTDetector;
  Dense: DenseFeatureDetector;
  SimpleBlob: SimpleBlobDetector;
}

type Detectors = Plain &
  Record<`Grid${keyof Plain}`, GridAdaptedFeatureDetector> &
  Record<`Pyramid${keyof Plain}`, PyramidAdaptedFeatureDetector> &
  Record<`Dynamic${AdjusterName}`, DynamicAdaptedFeatureDetector>;

/** The names that {@link createFeatureDetector} takes. */
export type FeatureDetectorName = keyof Detectors;

const PLAIN: Makers<Plain> = {
  FAST: () => new FastFeatureDetector(),
  STAR: () => new StarDetector(),
  SIFT: () => new SIFT(),
  SURF: () => new SURF(),
  ORB: () => new ORB(),
  MSER: () => new MSER(),
  GFTT: () => new GFTTDetector(),
  HARRIS: () => new GFTTDetector({ useHarrisDetector: true }),
  Dense: () => new DenseFeatureDetector(),
  SimpleBlob: () => new SimpleBlobDetector(),
};

/**
 * A detector with its default settings, which `read` can change. `Grid` or `Pyramid` before a name
 * puts it in that adapter, as `Dynamic` does for FAST, STAR and SURF. A bundle that imports this holds
 * every detector.
 */
export function createFeatureDetector<Name extends FeatureDetectorName>(
  name: Name,
): Detectors[Name] {
  const makers: Makers<Detectors> = {
    ...PLAIN,
    ...prefixed(
      'Grid',
      PLAIN,
      (detector: FeatureDetector) => new GridAdaptedFeatureDetector({ detector }),
    ),
    ...prefixed(
      'Pyramid',
      PLAIN,
      (detector: FeatureDetector) => new PyramidAdaptedFeatureDetector({ detector }),
    ),
    ...prefixed(
      'Dynamic',
      ADJUSTERS,
      (adjuster: AdjusterAdapter) => new DynamicAdaptedFeatureDetector({ adjuster }),
    ),
  };
  const dynamic = either(Object.keys(ADJUSTERS).map((adjuster) => `Dynamic${adjuster}`));
  const accepted = `${either(Object.keys(PLAIN))}, perhaps after Grid or Pyramid; or ${dynamic}`;
  return make('createFeatureDetector', makers, name, accepted);
}

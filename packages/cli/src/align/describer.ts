import type { Mat, NormType } from '@cv/core';
import {
  createFeatureDetector,
  type FeatureDetectorName,
  type Features,
  ORB,
  SIFT,
  SURF,
} from '@cv/features2d';

/** How `cv align` finds and describes features, and the norm that compares them. */
export interface Describer {
  describe(image: Mat): Features;
  normType: NormType;
}

const ORB_FEATURES = 2000;
/** Matching takes time in the square of this. */
const MAX_FEATURES = 10_000;

export function describerFor(name: FeatureDetectorName): Describer {
  const extractor = name.endsWith('ORB')
    ? new ORB({ nfeatures: ORB_FEATURES, exactPositions: name === 'ORB' })
    : name.endsWith('SURF')
      ? new SURF()
      : new SIFT({ nfeatures: MAX_FEATURES, enablePreciseUpscale: name === 'SIFT' });
  const describe = (image: Mat): Features => {
    if (name === 'ORB' || name === 'SIFT') return extractor.detectAndCompute(image);
    const keypoints = createFeatureDetector(name).detect(image);
    return extractor.compute(
      image,
      keypoints.sort((a, b) => b.response - a.response).slice(0, MAX_FEATURES),
    );
  };
  return { describe, normType: extractor.defaultNorm() };
}

/** Every detector and every descriptor, in the pairs that quality.ts compares. */
import type { Mat } from '@cv/core';
import {
  BriefDescriptorExtractor,
  CalonderDescriptorExtractor,
  DenseFeatureDetector,
  type DescriptorExtractor,
  FastFeatureDetector,
  type FeatureDetector,
  type Features,
  GFTTDetector,
  MSER,
  OpponentColorDescriptorExtractor,
  ORB,
  RTreeClassifier,
  SIFT,
  SimpleBlobDetector,
  StarDetector,
  SURF,
} from '@cv/features2d';
import { picture } from '../harness/images.js';

/** A detector or an extractor, and the expression that makes OpenCV's, if it has one. */
interface Part<T> {
  name: string;
  ours: T;
  python?: string;
}

export interface Pairing {
  detector: Part<FeatureDetector>;
  extractor: Part<DescriptorExtractor>;
  inColour?: boolean;
}

const part = <T>(name: string, ours: T, python?: string): Part<T> => ({ name, ours, python });

const sift = part('SIFT', new SIFT(), 'cv2.SIFT_create()');
const surf = part('SURF', new SURF());
const orb = part('ORB', new ORB({ nfeatures: 2000 }), 'cv2.ORB_create(2000)');
const star = part('STAR', new StarDetector(), 'cv2.xfeatures2d.StarDetector_create()');
const brief = part(
  'BRIEF',
  new BriefDescriptorExtractor(),
  'cv2.xfeatures2d.BriefDescriptorExtractor_create()',
);
const opponent = part(
  'OpponentSIFT',
  new OpponentColorDescriptorExtractor({ dextractor: sift.ours }),
);

/** Its trees learn from a picture that is not among those compared. */
function calonder(): Part<DescriptorExtractor> {
  const image = picture('opencv/building.jpg');
  const base = new GFTTDetector({ maxCorners: 300, minDistance: 10 })
    .detect(image)
    .filter(({ pt }) => Math.min(pt.x, pt.y, image.cols - pt.x, image.rows - pt.y) > 32)
    .map(({ pt }) => ({ ...pt, image }));
  const views = { views: 1000, thetaMin: -0.5, thetaMax: 0.5, lambdaMin: 0.7, lambdaMax: 1.3 };
  const classifier = new RTreeClassifier().train(base, views);
  return part('Calonder', new CalonderDescriptorExtractor({ classifier }));
}

const withoutDescriptors: Part<FeatureDetector>[] = [
  star,
  part('FAST', new FastFeatureDetector({ threshold: 30 }), 'cv2.FastFeatureDetector_create(30)'),
  part('GFTT', new GFTTDetector(), 'cv2.GFTTDetector_create()'),
  part(
    'HARRIS',
    new GFTTDetector({ useHarrisDetector: true }),
    'cv2.GFTTDetector_create(useHarrisDetector=True)',
  ),
  part('MSER', new MSER(), 'cv2.MSER_create()'),
  part('SimpleBlob', new SimpleBlobDetector(), 'cv2.SimpleBlobDetector_create()'),
  part('Dense', new DenseFeatureDetector({ initFeatureScale: 8, initXyStep: 8 })),
];

export const PAIRINGS: Pairing[] = [
  ...[orb, sift, surf].map((both) => ({ detector: both, extractor: both })),
  { detector: sift, extractor: opponent, inColour: true },
  { detector: star, extractor: brief },
  { detector: star, extractor: calonder() },
  ...withoutDescriptors.map((detector) => ({ detector, extractor: sift })),
];

export function featuresOf({ detector, extractor }: Pairing, image: Mat): Features {
  if (detector.ours === (extractor.ours as object))
    return (detector.ours as SIFT).detectAndCompute(image);
  return extractor.ours.compute(image, detector.ours.detect(image));
}

export * from './bag-of-words/bow-img-descriptor-extractor.js';
export * from './bag-of-words/bow-k-means-trainer.js';
export type { SimpleBlobOptions } from './blobs/options.js';
export * from './blobs/simple-blob-detector.js';
export * from './brief/brief.js';
export * from './dense/dense-feature-detector.js';
export * from './drawing/draw-matches.js';
export * from './drawing/flags.js';
export * from './fast/fast.js';
export * from './flann/flann-based-matcher.js';
export {
  FLANN_CHECKS_UNLIMITED,
  FLANN_INDEX_KDTREE,
  FLANN_INDEX_LINEAR,
  FLANN_INDEX_LSH,
  type FlannAlgorithm,
  type FlannBasedMatcherOptions,
  type FlannIndexParams,
  type FlannSearchParams,
} from './flann/options.js';
export * from './gftt/gftt-detector.js';
export type * from './keypoints/interfaces.js';
export * from './matching/bf-matcher.js';
export type {
  CloneMatcherOptions,
  DescriptorMatcher,
  MatchOptions,
} from './matching/descriptor-matcher.js';
export * from './mser/mser.js';
export * from './opponent/opponent-color-descriptor-extractor.js';
export * from './orb/orb.js';
export type { Storable, StorageSource, StorageTarget, StoredNode } from './parameters/storage.js';
export * from './sift/sift.js';
export * from './star/star-detector.js';
export * from './surf/surf.js';

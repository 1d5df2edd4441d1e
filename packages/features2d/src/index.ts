export * from './adapters/dynamic.js';
export * from './adapters/fast-adjuster.js';
export * from './adapters/grid.js';
export * from './adapters/pyramid.js';
export type { AdjusterOptions } from './adapters/scaling-adjuster.js';
export * from './adapters/star-adjuster.js';
export * from './adapters/surf-adjuster.js';
export * from './bag-of-words/bow-img-descriptor-extractor.js';
export * from './bag-of-words/bow-k-means-trainer.js';
export type { SimpleBlobOptions } from './blobs/options.js';
export * from './blobs/simple-blob-detector.js';
export * from './brief/brief.js';
export * from './dense/dense-feature-detector.js';
export * from './drawing/draw-keypoints.js';
export * from './drawing/draw-matches.js';
export * from './drawing/flags.js';
export { type AdjusterName, createAdjuster } from './factories/create-adjuster.js';
export * from './factories/create-descriptor-extractor.js';
export * from './factories/create-descriptor-matcher.js';
export * from './factories/create-feature-detector.js';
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
export * from './generic/fern-descriptor-matcher.js';
export type { GenericDescriptorMatcher } from './generic/generic-descriptor-matcher.js';
export * from './generic/one-way-descriptor-matcher.js';
export * from './generic/vector-descriptor-matcher.js';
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
export * from './trees/calonder-descriptor-extractor.js';
export {
  type BaseKeypoint,
  RTreeClassifier,
  type RTreeTrainOptions,
} from './trees/r-tree-classifier.js';
export type { ViewOptions } from './trees/views.js';

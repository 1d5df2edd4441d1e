export * from './drawing/draw-matches.js';
export * from './drawing/flags.js';
export * from './fast/fast.js';
export type * from './keypoints/interfaces.js';
export * from './matching/bf-matcher.js';
export type { MatchOptions } from './matching/descriptor-matcher.js';
export * from './orb/orb.js';
export type { Storable, StorageSource, StorageTarget, StoredNode } from './parameters/storage.js';

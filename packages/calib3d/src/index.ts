export * from './belief-propagation/index.js';
export * from './block-matching/index.js';
export * from './camera/index.js';
export * from './disparity/index.js';
export * from './homography/find-homography.js';
export * from './rectification/index.js';
export * from './robust/flags.js';

export * from './camera/index.js';
export * from './homography/find-homography.js';
export * from './rectification/index.js';
export * from './robust/flags.js';

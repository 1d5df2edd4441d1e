export * from './homography/find-homography.js';
export * from './robust/flags.js';

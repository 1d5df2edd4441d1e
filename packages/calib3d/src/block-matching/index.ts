export type { BlockMatcherOptions } from './settings.js';
export * from './stereo-bm.js';
export * from './stereo-sgbm.js';

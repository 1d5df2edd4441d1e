export * from './disparity-bilateral-filter.js';
export * from './draw-color-disp.js';
export * from './filter-speckles.js';
export type { MemoryLimit, StereoComputeOptions, StereoMatcher } from './matcher.js';
export * from './reproject-image-to-3d.js';

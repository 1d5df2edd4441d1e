export * from './find-fundamental-mat.js';
export * from './flags.js';
export * from './stereo-rectify-uncalibrated.js';
export * from './triangulate-points.js';

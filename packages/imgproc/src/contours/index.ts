export * from './draw-contours.js';
export * from './find-contours.js';
export * from './flags.js';

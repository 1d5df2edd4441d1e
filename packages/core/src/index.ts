export { CvError, type CvErrorCode } from './errors/cv-error.js';
export type { FilePath } from './files/paths.js';
export * from './flags/index.js';
export { toPoints } from './geometry/points.js';
export * from './geometry/types.js';
export * from './mat/index.js';
export * from './registry/index.js';
export { Stream, type StreamOptions } from './stream/stream.js';
export * from './system/index.js';

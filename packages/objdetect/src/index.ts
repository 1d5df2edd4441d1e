export * from './cascade/cascade-classifier.js';
export * from './cascade/flags.js';
export type { DetectorSource } from './files/detector-file.js';
export {
  type GroupedRectangles,
  type GroupRectanglesOptions,
  groupRectangles,
} from './grouping/group-rectangles.js';
export * from './hog/hog-descriptor.js';
export type { HogOptions } from './hog/settings.js';

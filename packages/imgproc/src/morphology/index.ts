export * from './erode.js';
export * from './flags.js';
export type { MorphologyOptions } from './morph.js';
export * from './morphology-ex.js';
export * from './structuring-element.js';

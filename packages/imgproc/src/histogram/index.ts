export type { HistogramRanges } from './axes.js';
export * from './calc-back-project.js';
export * from './calc-hist.js';
export * from './compare-hist.js';
export * from './equalize-hist.js';
export * from './flags.js';
export * from './levels.js';

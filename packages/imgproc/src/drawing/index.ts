export * from './circle.js';
export * from './fill-poly.js';
export * from './flags.js';
export * from './line.js';
export type { Polygons } from './paths.js';
export type { FillOptions, StrokeOptions } from './pen.js';
export * from './polylines.js';
export * from './rectangle.js';

export * from './convert-maps.js';
export * from './matrix-maps.js';
export type { WarpMaps, WarpMapsOptions } from './rays.js';
export * from './surface-maps.js';

export * from './convert-maps.js';
export * from './matrix-maps.js';
export type { WarpMaps } from './rays.js';
export * from './surface-maps.js';

export * from './approx-poly-dp.js';
export * from './convex-hull.js';
export * from './enclosing.js';
export * from './fit-ellipse.js';
export * from './fit-line.js';
export * from './hu-moments.js';
export * from './measures.js';
export { type Moments, type MomentsOptions, moments } from './moments.js';

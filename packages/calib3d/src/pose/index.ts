export type { FoundPose, PoseGuessOptions } from './arguments.js';
export * from './flags.js';
export * from './solve-pnp.js';
export * from './solve-pnp-ransac.js';

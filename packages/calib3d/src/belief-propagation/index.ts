export type { BeliefPropagationOptions } from './settings.js';
export * from './stereo-belief-propagation.js';
export * from './stereo-constant-space-bp.js';

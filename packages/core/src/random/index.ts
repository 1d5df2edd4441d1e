export type { ChannelValues, RandomFillOptions } from './fill.js';
export * from './flags.js';
export * from './mersenne-twister.js';
export * from './rand-shuffle.js';
export * from './randn.js';
export * from './randu.js';
export * from './rng.js';

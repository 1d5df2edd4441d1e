export * from './merge.js';
export * from './mix-channels.js';
export * from './split.js';

export * from './boost.js';
export * from './d-trees.js';
export * from './r-trees.js';
export type { TreeOptions } from './tree-model.js';

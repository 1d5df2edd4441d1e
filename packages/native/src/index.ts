export type { Addon, AddonQueue } from './addon.js';
export { loadAddon } from './load.js';

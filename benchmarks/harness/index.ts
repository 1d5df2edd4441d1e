export { noise, type PhotoOptions, photo, picture, viewOf } from './images.js';
export type { Snippet } from './peers.js';
export { type Extra, extra, type Growth, growth, type Workload, workload } from './workload.js';

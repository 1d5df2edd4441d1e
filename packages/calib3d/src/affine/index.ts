export * from './estimate-affine-3d.js';
export * from './estimate-rigid-transform.js';

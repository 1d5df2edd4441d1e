export type { FilterOptions } from './arguments.js';
export * from './gaussian-blur.js';
export { type GaussianKernelOptions, getGaussianKernel } from './gaussian-kernel.js';

export type { AnchoredFilterOptions, FilterOptions, LinearFilterOptions } from './arguments.js';
export {
  type DerivKernels,
  type DerivKernelsOptions,
  FILTER_SCHARR,
  getDerivKernels,
} from './deriv-kernels.js';
export * from './gaussian-blur.js';
export { type GaussianKernelOptions, getGaussianKernel } from './gaussian-kernel.js';
export * from './sep-filter-2d.js';
export * from './sobel.js';

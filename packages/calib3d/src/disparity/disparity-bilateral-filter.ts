import { CV_8U, CV_16S, type InputArray, type Mat, type OutputOptions } from '@cv/core';
import {
  checkInteger,
  checkNumber,
  checkOptions,
  checkPositive,
  inputImage,
  outputLike,
  requireSameShape,
} from '@cv/core/internal';
import { disparityBilateralFilterKernel } from './kernels.js';

/** The settings of {@link DisparityBilateralFilter}. */
export interface DisparityBilateralFilterOptions {
  /** The range of the map, in its own units: times 16 for StereoBM and StereoSGBM. Default: 64. */
  ndisp?: number;
  /** How far the window reaches, up to 64 pixels. Default: 3. */
  radius?: number;
  /** The number of passes. Each can move an edge by one pixel. Default: 1. */
  iters?: number;
  /** The step between neighbours that makes an edge, as a share of `ndisp`. Default: 0.1. */
  edgeThreshold?: number;
  /** The most that one pixel can disagree, as a share of `ndisp`. Default: 0.2. */
  maxDiscThreshold?: number;
  /** The difference of colour over which a pixel's weight falls off. Default: 10. */
  sigmaRange?: number;
}

/**
 * Moves the edges of a disparity map towards those of its image (Yang, Wang and Ahuja, 2010). A
 * pixel on an edge takes its own disparity or a neighbour's, whichever the pixels of like colour
 * around it disagree with least.
 */
export class DisparityBilateralFilter {
  /** The settings in use, with the defaults filled in. */
  readonly options: Readonly<Required<DisparityBilateralFilterOptions>>;

  constructor(options: DisparityBilateralFilterOptions = {}) {
    const fn = 'DisparityBilateralFilter';
    checkOptions(fn, options);
    this.options = Object.freeze({
      ndisp: checkInteger(fn, 'ndisp', options.ndisp ?? 64, 1, 65536),
      radius: checkInteger(fn, 'radius', options.radius ?? 3, 1, 64),
      iters: checkInteger(fn, 'iters', options.iters ?? 1, 1, 1000),
      edgeThreshold: checkNumber(fn, 'edgeThreshold', options.edgeThreshold ?? 0.1, 0, 1),
      maxDiscThreshold: checkNumber(fn, 'maxDiscThreshold', options.maxDiscThreshold ?? 0.2, 0, 1),
      sigmaRange: checkPositive(fn, 'sigmaRange', options.sigmaRange ?? 10),
    });
  }

  /** Refines a CV_8UC1 or CV_16SC1 map. `image` is the left one of the pair, 8-bit grey or BGR. */
  apply(disparity: InputArray, image: InputArray, options: OutputOptions = {}): Mat {
    const fn = 'DisparityBilateralFilter.apply';
    const map = inputImage(fn, 'disparity', disparity, { depths: [CV_8U, CV_16S], channels: [1] });
    const guide = inputImage(fn, 'image', image, { depths: [CV_8U], channels: [1, 3] });
    requireSameShape(fn, 'image', guide, 'disparity', map);
    const { ndisp, radius, iters, edgeThreshold, maxDiscThreshold, sigmaRange } = this.options;
    const step = (share: number) => Math.max(Math.round(ndisp * share), 1);
    const dst = outputLike(fn, map, options);
    disparityBilateralFilterKernel.run(
      [map, guide, dst, radius, iters, step(edgeThreshold), step(maxDiscThreshold), sigmaRange],
      options,
    );
    return dst;
  }
}

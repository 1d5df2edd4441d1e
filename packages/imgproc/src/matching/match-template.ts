import {
  add,
  CV_8U,
  CV_32F,
  CV_32FC1,
  extractChannel,
  type InputArray,
  type Mat,
  mean,
  type OutputOptions,
  type StreamOptions,
} from '@cv/core';
import {
  argumentError,
  checkFlag,
  checkOptions,
  inputImage,
  output,
  overlaps,
  requireSameType,
} from '@cv/core/internal';
import { correlate } from './correlate.js';
import {
  type TemplateMatchMode,
  TM_CCOEFF,
  TM_CCOEFF_NORMED,
  TM_CCORR,
  TM_CCORR_NORMED,
  TM_SQDIFF,
  TM_SQDIFF_NORMED,
} from './flags.js';
import { byteProductsPerStepKernel, matchBytesKernel, scoreProductsKernel } from './kernels.js';
import { matchMasked, readWeights } from './masked.js';

const METHODS = {
  TM_SQDIFF,
  TM_SQDIFF_NORMED,
  TM_CCORR,
  TM_CCORR_NORMED,
  TM_CCOEFF,
  TM_CCOEFF_NORMED,
};

/** A DFT costs about as much, for each value of the image, as this many steps of the direct loop. */
const STEPS_OF_DFT = 32;
/** The direct loop's sums fit 32 bits for a template of this many values. */
const MAX_DIRECT_VALUES = 2 ** 16;

/** The options of {@link matchTemplate}. */
export interface MatchTemplateOptions extends OutputOptions {
  /**
   * Which pixels of the template count: of its size, with one channel or as many as it has. CV_8U
   * chooses those that are not 0, and CV_32F weighs them.
   */
  mask?: InputArray | null;
  /** OpenCV's name for `dst`. */
  result?: Mat | null;
}

/**
 * Scores `templ` against each window of `image` that it fits: W×H and w×h give a CV_32FC1 matrix of
 * (W − w + 1)×(H − h + 1), in which `minMaxLoc` finds the best match's top-left corner. Both are
 * CV_8U or both CV_32F, with 1 to 4 channels.
 */
export function matchTemplate(
  image: InputArray,
  templ: InputArray,
  method: TemplateMatchMode,
  options: MatchTemplateOptions = {},
): Mat {
  const fn = 'matchTemplate';
  const scene = inputImage(fn, 'image', image, { depths: [CV_8U, CV_32F], channels: [1, 2, 3, 4] });
  const pattern = inputImage(fn, 'templ', templ);
  requireSameType(fn, 'templ', pattern, 'image', scene);
  const mode = checkFlag(fn, 'method', method, METHODS);
  checkOptions(fn, options);
  const shape = [scene.rows - pattern.rows + 1, scene.cols - pattern.cols + 1];
  if (Math.min(...shape) < 1) {
    throw argumentError(
      fn,
      'templ',
      `no larger than image (${scene.shape.join('×')})`,
      String(pattern),
      'BAD_SIZE',
    );
  }
  const weights = readWeights(fn, options.mask, pattern);
  const name = options.result ? 'result' : 'dst';
  const dst = output(fn, scene, shape, CV_32FC1, options[name], { name });
  const queue = { stream: options.stream };
  const intact = (mat: Mat): Mat => (overlaps(mat, dst) ? mat.clone(queue) : mat);
  if (weights) matchMasked(intact(scene), pattern, weights, mode, dst, queue);
  else if (suitsDirectLoop(scene, pattern, dst))
    matchBytesKernel.run([scene, pattern, dst, mode], queue);
  else matchByCorrelation(intact(scene), intact(pattern), mode, dst, queue);
  return dst;
}

function suitsDirectLoop(scene: Mat, pattern: Mat, dst: Mat): boolean {
  if (scene.depth !== CV_8U || pattern.total() * pattern.channels > MAX_DIRECT_VALUES) return false;
  const steps = (dst.total() * pattern.total()) / byteProductsPerStepKernel.run([]);
  return steps <= STEPS_OF_DFT * scene.total();
}

/** Taking the template's mean away keeps the products, and so their rounding errors, small. */
function matchByCorrelation(
  scene: Mat,
  pattern: Mat,
  mode: TemplateMatchMode,
  dst: Mat,
  queue: StreamOptions,
): void {
  const offsets = mean(pattern)
    .slice(0, pattern.channels)
    .map(pattern.depth === CV_8U ? Math.round : Math.fround);
  for (const [channel, offset] of offsets.entries()) {
    const plane = scene.channels === 1 ? scene : extractChannel(scene, channel, queue);
    const centred = extractChannel(pattern, channel).convertTo(CV_32F, { beta: -offset });
    const products = correlate(plane, centred, {
      ...queue,

      dst: channel === 0 ? dst : null,
    });
    if (channel > 0) add(dst, products, { ...queue, dst });
  }
  scoreProductsKernel.run([scene, pattern, dst, offsets, mode], queue);
}

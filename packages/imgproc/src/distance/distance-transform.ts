import { CV_8U, CV_32F, CV_32S, type InputArray, type Mat, type OutputOptions } from '@cv/core';
import {
  allocate,
  argumentError,
  checkFlag,
  checkOptions,
  output,
  outputLike,
} from '@cv/core/internal';
import { connectedComponents } from '../components/connected-components.js';
import { inputBinaryImage } from '../contours/binary-image.js';
import { THRESH_BINARY_INV } from '../threshold/flags.js';
import { threshold } from '../threshold/threshold.js';
import {
  DIST_C,
  DIST_L1,
  DIST_L2,
  DIST_LABEL_CCOMP,
  DIST_LABEL_PIXEL,
  DIST_MASK_3,
  DIST_MASK_5,
  DIST_MASK_PRECISE,
  type DistanceLabelType,
  type DistanceMask,
  type DistanceType,
} from './flags.js';
import {
  chamferDistanceKernel,
  euclideanDistanceKernel,
  labelledDistanceKernel,
} from './kernels.js';

const TYPES = { DIST_L1, DIST_L2, DIST_C };
const MASKS = { DIST_MASK_3, DIST_MASK_5, DIST_MASK_PRECISE };
const LABEL_TYPES = { DIST_LABEL_CCOMP, DIST_LABEL_PIXEL };

/** The cost of a straight move, a diagonal one and a knight's. Those for L2 are Borgefors's. */
function moveCosts(type: DistanceType, withKnight: boolean): number[] {
  if (type === DIST_L2) return withKnight ? [1, 1.4, 2.1969] : [0.955, 1.3693];
  const diagonal = type === DIST_L1 ? 2 : 1;
  return withKnight ? [1, diagonal, 1 + diagonal] : [1, diagonal];
}

/** The options of {@link distanceTransform}. */
export interface DistanceTransformOptions extends OutputOptions {
  /** `CV_32F` (the default), or `CV_8U`, which rounds and stops at 255. */
  dstType?: number;
}

/**
 * For each pixel of a CV_8UC1 image, the distance in pixels to the nearest one that is zero, or
 * Infinity if none is. `distanceType` is `DIST_L1`, `DIST_L2` or `DIST_C`.
 */
export function distanceTransform(
  src: InputArray,
  distanceType: DistanceType,
  maskSize: DistanceMask,
  options: DistanceTransformOptions = {},
): Mat {
  const fn = 'distanceTransform';
  const image = inputBinaryImage(fn, 'src', src);
  const isEuclidean = checkFlag(fn, 'distanceType', distanceType, TYPES) === DIST_L2;
  checkFlag(fn, 'maskSize', maskSize, MASKS);
  checkOptions(fn, options);
  const type = checkFlag(fn, 'dstType', options.dstType ?? CV_32F, { CV_32F, CV_8U });
  if (Math.max(image.rows, image.cols) > 2 ** 24) {
    throw argumentError(fn, 'src', 'at most 2^24 pixels a side', `${image}`, 'LIMIT_EXCEEDED');
  }
  const dst = outputLike(fn, image, options, type);
  const floats = type === CV_32F ? dst : allocate(fn, image.shape, CV_32F);
  if (isEuclidean && maskSize === DIST_MASK_PRECISE) {
    euclideanDistanceKernel.run([image, floats], options);
  } else {
    const costs = moveCosts(distanceType, isEuclidean && maskSize === DIST_MASK_5);
    chamferDistanceKernel.run([image, floats, costs], options);
  }
  return floats === dst ? dst : floats.convertTo(type, { dst, stream: options.stream });
}

/** The options of {@link distanceTransformWithLabels}. */
export interface DistanceLabelOptions {
  /** Default: `DIST_LABEL_CCOMP`. */
  labelType?: DistanceLabelType;
  /** Receives the distances. It must have their shape and type, or be empty. */
  dst?: Mat | null;
  /** Receives the labels, likewise. */
  labels?: Mat | null;
}

/** What {@link distanceTransformWithLabels} returns. */
export interface LabelledDistances {
  /** The distances, as CV_32FC1. */
  dst: Mat;
  /** The label, from 1, of the zero pixel that each distance was measured to, as CV_32SC1. */
  labels: Mat;
}

/**
 * {@link distanceTransform}, together with the Voronoi diagram of the zero pixels. As in OpenCV, it
 * uses `DIST_MASK_5` whatever `maskSize` says.
 */
export function distanceTransformWithLabels(
  src: InputArray,
  distanceType: DistanceType,
  maskSize: DistanceMask,
  options: DistanceLabelOptions = {},
): LabelledDistances {
  const fn = 'distanceTransformWithLabels';
  const image = inputBinaryImage(fn, 'src', src);
  const costs = moveCosts(checkFlag(fn, 'distanceType', distanceType, TYPES), true);
  checkFlag(fn, 'maskSize', maskSize, MASKS);
  const dst = outputLike(fn, image, options, CV_32F);
  const labelType = checkFlag(fn, 'labelType', options.labelType ?? DIST_LABEL_CCOMP, LABEL_TYPES);
  const labels = output(fn, image, image.shape, CV_32S, options.labels, { name: 'labels' });
  const groups =
    labelType === DIST_LABEL_CCOMP
      ? connectedComponents(threshold(image, 0, 1, THRESH_BINARY_INV).dst, { labels }).count
      : 0;
  labelledDistanceKernel.run([image, dst, labels, costs, groups]);
  return { dst, labels };
}

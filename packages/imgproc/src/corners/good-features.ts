import { BORDER_DEFAULT, CV_32FC1, CV_32FC2, type InputArray, type Mat } from '@cv/core';
import {
  allocate,
  checkInteger,
  checkNumber,
  checkOptions,
  checkPositive,
  inputImage,
  inputMask,
  withScope,
} from '@cv/core/internal';
import { checkAperture } from '../filter/deriv-kernels.js';
import { strongestCornersKernel } from './kernels.js';
import { checkBlockSize, GREY, Measure, writeResponse } from './response.js';

/** The options of {@link goodFeaturesToTrack}. */
export interface GoodFeaturesOptions {
  /** CV_8UC1, of the image's size: corners are sought only where it is not zero. */
  mask?: InputArray | null;
  /** The side of the square over which gradients are summed. Default: 3. */
  blockSize?: number;
  /** The side of the Sobel window. Default: 3. */
  gradientSize?: number;
  /** Whether to rank by `cornerHarris` rather than `cornerMinEigenVal`. Default: false. */
  useHarrisDetector?: boolean;
  /** Harris's parameter. Default: 0.04. */
  k?: number;
}

/** What {@link goodFeaturesToTrackWithQuality} returns. */
export interface GoodFeatures {
  /** N×1 of CV_32FC2, the strongest first. */
  corners: Mat;
  /** N×1 of CV_32FC1: the corner measure at each. */
  cornersQuality: Mat;
}

/**
 * Up to `maxCorners` corners (0 for all), the strongest first, as N×1 of CV_32FC2. Each is stronger
 * than `qualityLevel` times the best, and at least `minDistance` pixels from the others. It takes
 * CV_8UC1 and CV_32FC1.
 */
export function goodFeaturesToTrack(
  image: InputArray,
  maxCorners: number,
  qualityLevel: number,
  minDistance: number,
  options: GoodFeaturesOptions = {},
): Mat {
  const fn = 'goodFeaturesToTrack';
  checkOptions(fn, options);
  return findCorners(fn, image, maxCorners, qualityLevel, minDistance, options).corners;
}

/** {@link goodFeaturesToTrack}, with how strong each corner is. */
export function goodFeaturesToTrackWithQuality(
  image: InputArray,
  maxCorners: number,
  qualityLevel: number,
  minDistance: number,
  mask: InputArray | null,
  options: Omit<GoodFeaturesOptions, 'mask'> = {},
): GoodFeatures {
  const fn = 'goodFeaturesToTrackWithQuality';
  checkOptions(fn, options);
  return findCorners(fn, image, maxCorners, qualityLevel, minDistance, { ...options, mask });
}

function findCorners(
  fn: string,
  image: InputArray,
  maxCorners: number,
  qualityLevel: number,
  minDistance: number,
  options: GoodFeaturesOptions,
): GoodFeatures {
  const src = inputImage(fn, 'image', image, GREY);
  const most = Math.max(checkInteger(fn, 'maxCorners', maxCorners), 0);
  checkPositive(fn, 'qualityLevel', qualityLevel);
  checkNumber(fn, 'minDistance', minDistance, 0);
  const mask = inputMask(fn, options.mask, src);
  const response = {
    measure: options.useHarrisDetector ? Measure.Harris : Measure.LeastEigenvalue,
    blockSize: checkBlockSize(fn, options.blockSize ?? 3),
    ksize: checkAperture(fn, 'gradientSize', options.gradientSize ?? 3),
    k: checkNumber(fn, 'k', options.k ?? 0.04),
    border: BORDER_DEFAULT,
  };
  const found = withScope(fn, (scope) => {
    const strengths = writeResponse(src, scope.temporary(src.shape, CV_32FC1), response);
    return strongestCornersKernel.run([strengths, mask, most, qualityLevel, minDistance]);
  });

  const count = found.length / 3;
  const corners = allocate(fn, [count, 1], CV_32FC2);
  const cornersQuality = allocate(fn, [count, 1], CV_32FC1);
  const [points, qualities] = [corners.data, cornersQuality.data];
  for (let i = 0; i < count; i++) {
    points[2 * i] = found[3 * i];
    points[2 * i + 1] = found[3 * i + 1];
    qualities[i] = found[3 * i + 2];
  }
  return { corners, cornersQuality };
}

import { CV_8U, CV_8UC1, type InputArray, type KeyPoint, type Mat, type NormType } from '@cv/core';
import { checkOptions, inputImage, inputMask, type Scope } from '@cv/core/internal';
import { toGrey } from '@cv/imgproc/internal';

/** The options of every detector's `detect`. */
export interface DetectOptions {
  /** CV_8UC1, of the image's size: keypoints are kept only where it is not zero. */
  mask?: InputArray | null;
}

/** Something that finds keypoints. */
export interface FeatureDetector {
  /** The keypoints of an image; none for a blank or tiny one. */
  detect(image: InputArray, options?: DetectOptions): KeyPoint[];
}

/** Keypoints, and a matrix with a row that describes each. */
export interface Features {
  keypoints: KeyPoint[];
  descriptors: Mat;
}

/** Something that describes the neighbourhoods of keypoints, so that they can be matched. */
export interface DescriptorExtractor {
  /** Describes the keypoints that it can, and gives those back with their descriptors. */
  compute(image: InputArray, keypoints: readonly KeyPoint[]): Features;
  /** Values in a descriptor. */
  descriptorSize(): number;
  /** The type of the matrix of descriptors. */
  descriptorType(): number;
  /** The norm to match the descriptors by. */
  defaultNorm(): NormType;
}

/** Reads an 8-bit grey, BGR or BGRA image as grey, and its mask. */
export function readDetectorInput(
  fn: string,
  scope: Scope,
  image: unknown,
  options: DetectOptions,
): { grey: Mat; mask: Mat | null } {
  checkOptions(fn, options);
  const source = inputImage(fn, 'image', image, { depths: [CV_8U], channels: [1, 3, 4] });
  const mask = inputMask(fn, options.mask, source);
  if (source.channels === 1) return { grey: source, mask };
  return { grey: toGrey(fn, source, { dst: scope.temporary(source.shape, CV_8UC1) }), mask };
}

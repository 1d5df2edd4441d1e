import type { InputArray, KeyPoint, Mat, NormType, PointLike } from '@cv/core';
import type { Storable } from '../parameters/storage.js';

/** A keypoint as an argument: all but its position and size may be left out. */
export interface KeyPointLike extends Partial<Omit<KeyPoint, 'pt' | 'size'>> {
  pt: PointLike;
  size: number;
}

/** The options of `detect` for one image. */
export interface DetectOptions {
  /** CV_8UC1, of the image's size: keypoints are kept only where it is not zero. */
  mask?: InputArray | null;
}

/** The options of `detect` for a list of images. */
export interface DetectManyOptions {
  /** A mask, or null, for each image. */
  masks?: readonly (InputArray | null)[];
}

/** Something that finds keypoints. One of your own needs only `detect` to work in an adapter. */
export interface FeatureDetector extends Partial<Storable> {
  /** The keypoints of an image; none for a blank or tiny one. */
  detect(image: Mat, options?: DetectOptions): KeyPoint[];
}

/** Keypoints, and a matrix with a row that describes each. */
export interface Features {
  keypoints: KeyPoint[];
  descriptors: Mat;
}

/** Something that describes the neighbourhoods of keypoints, so that they can be matched. */
export interface DescriptorExtractor extends Partial<Storable> {
  /** Describes the keypoints that it can, and gives those back with their descriptors. */
  compute(image: Mat, keypoints: readonly KeyPoint[]): Features;
  /** Values in a descriptor. */
  descriptorSize(): number;
  /** The type of the matrix of descriptors. */
  descriptorType(): number;
  /** The norm to match the descriptors by. */
  defaultNorm(): NormType;
}

import type { InputArray, KeyPoint, NormType } from '@cv/core';
import { Detector } from './detector.js';
import { forImages, forKeypoints, type ImageInput } from './input.js';
import type {
  DescriptorExtractor,
  DetectManyOptions,
  DetectOptions,
  Features,
  KeyPointLike,
} from './interfaces.js';

/** A detector that describes keypoints too. */
export abstract class Feature2D<Options extends object = object>
  extends Detector<Options>
  implements DescriptorExtractor
{
  /** Describes the keypoints that it can, and gives those back with a row for each. */
  compute(image: InputArray, keypoints: readonly KeyPointLike[]): Features;
  /** The same for each image, with its own keypoints. */
  compute(
    images: readonly InputArray[],
    keypoints: readonly (readonly KeyPointLike[])[],
  ): Features[];
  compute(images: unknown, keypoints: unknown): Features | Features[] {
    return forKeypoints(`${this.className}.compute`, images, keypoints, (input, list) =>
      this.describe(input, list),
    );
  }

  /** Finds and describes keypoints, sharing the work that both need. */
  detectAndCompute(image: InputArray, options?: DetectOptions): Features;
  /** The same for each image. */
  detectAndCompute(images: readonly InputArray[], options?: DetectManyOptions): Features[];
  detectAndCompute(images: unknown, options: object = {}): Features | Features[] {
    return forImages(`${this.className}.detectAndCompute`, images, options, (input) =>
      this.findAndDescribe(input),
    );
  }

  abstract descriptorSize(): number;
  abstract descriptorType(): number;
  abstract defaultNorm(): NormType;

  /** @hidden The list is its own, but the keypoints in it may be the caller's. */
  protected abstract describe(input: ImageInput, keypoints: KeyPoint[]): Features;

  /** @hidden */
  protected abstract findAndDescribe(input: ImageInput): Features;
}

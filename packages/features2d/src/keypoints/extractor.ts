import type { InputArray, KeyPoint, NormType } from '@cv/core';
import { Configurable } from '../parameters/configurable.js';
import { forKeypoints, type ImageInput } from './input.js';
import type { DescriptorExtractor, Features, KeyPointLike } from './interfaces.js';

/** What the library's extractors share: one image or many, colour, and stored settings. */
export abstract class Extractor<Options extends object = object>
  extends Configurable<Options>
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

  abstract descriptorSize(): number;
  abstract descriptorType(): number;
  abstract defaultNorm(): NormType;

  /** @hidden The list is its own, but the keypoints in it may be the caller's. */
  protected abstract describe(input: ImageInput, keypoints: KeyPoint[]): Features;
}

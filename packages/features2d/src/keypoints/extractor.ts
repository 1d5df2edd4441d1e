import type { InputArray, KeyPoint, NormType } from '@cv/core';
import { argumentError, describe } from '@cv/core/internal';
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

/** Returns `value` if it can describe keypoints. */
export function checkExtractor(fn: string, name: string, value: unknown): DescriptorExtractor {
  const extractor = value as DescriptorExtractor | undefined;
  const methods = ['compute', 'descriptorSize', 'descriptorType', 'defaultNorm'] as const;
  if (extractor && methods.every((key) => typeof extractor[key] === 'function')) return extractor;
  throw argumentError(fn, name, 'a DescriptorExtractor, such as new SIFT()', describe(value));
}

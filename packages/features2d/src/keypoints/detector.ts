import type { InputArray, KeyPoint } from '@cv/core';
import { Configurable } from '../parameters/configurable.js';
import { forImages, type ImageInput } from './input.js';
import type { DetectManyOptions, DetectOptions, FeatureDetector } from './interfaces.js';

/** What the library's detectors share: one image or many, masks, colour, and stored settings. */
export abstract class Detector<Options extends object = object>
  extends Configurable<Options>
  implements FeatureDetector
{
  /** The keypoints of an 8-bit grey, BGR or BGRA image; none for a blank or tiny one. */
  detect(image: InputArray, options?: DetectOptions): KeyPoint[];
  /** The keypoints of each image. */
  detect(images: readonly InputArray[], options?: DetectManyOptions): KeyPoint[][];
  detect(images: unknown, options: object = {}): KeyPoint[] | KeyPoint[][] {
    return forImages(`${this.className}.detect`, images, options, (input) => this.find(input));
  }

  /** @hidden How much of a cell's surroundings it must see to find keypoints up to the cell's edge. */
  get margin(): number {
    return 0;
  }

  /** @hidden The keypoints of one image, within its mask. */
  protected abstract find(input: ImageInput): KeyPoint[];
}

import type { KeyPoint, Mat } from '@cv/core';
import { pyrDown, THRESH_BINARY, threshold } from '@cv/imgproc';
import { Detector } from '../keypoints/detector.js';
import { withinMask } from '../keypoints/filter.js';
import type { ImageInput } from '../keypoints/input.js';
import type { FeatureDetector } from '../keypoints/interfaces.js';
import type { Schema } from '../parameters/configurable.js';
import { integer, storedAs } from '../parameters/fields.js';
import {
  readPart,
  type StorageSource,
  type StorageTarget,
  writePart,
} from '../parameters/storage.js';
import { detectWith, marginOf, wrappedIn } from './wrapped.js';

/** The settings of {@link PyramidAdaptedFeatureDetector}. */
export interface PyramidOptions {
  /** How many times the image is halved; the image itself is searched too. Default: 2. */
  levels?: number;
}

const SCHEMA: Schema<PyramidOptions> = {
  className: 'PyramidAdaptedFeatureDetector',
  storedNames: ['Feature2D.Pyramid'],
  fields: { levels: storedAs(integer(2), 'levels', 'maxLevel') },
};

/** A pixel of the half is in the mask if any that it is made of was. */
const halveMask = (mask: Mat): Mat => pyrDown(threshold(mask, 0, 255, THRESH_BINARY).dst);

/**
 * Gives scale to a detector that has none, by running it on each level of a Gaussian pyramid.
 * Positions and sizes are in the pixels of the image, and `octave` is the level.
 */
export class PyramidAdaptedFeatureDetector extends Detector<PyramidOptions> {
  /** The detector that it runs. */
  readonly detector: FeatureDetector;

  constructor(options: PyramidOptions & { detector: FeatureDetector }) {
    super(SCHEMA, options);
    this.detector = wrappedIn(this.className, options, 'detector', ['detect']);
  }

  /** @hidden */
  override get margin(): number {
    return marginOf(this.detector);
  }

  /** @hidden */
  protected find(input: ImageInput): KeyPoint[] {
    let { image, mask } = input;
    const keypoints: KeyPoint[] = [];
    for (let octave = 0, scale = 1; ; octave++, scale *= 2) {
      for (const keypoint of detectWith(input.fn, this.detector, image, mask)) {
        const pt = { x: keypoint.pt.x * scale, y: keypoint.pt.y * scale };
        keypoints.push({ ...keypoint, pt, size: keypoint.size * scale, octave });
      }
      if (octave === this.options.levels || image.total() === 1) break;
      image = pyrDown(image);
      mask &&= halveMask(mask);
    }
    return withinMask(keypoints, input.mask);
  }

  /** @hidden */
  protected override readParts(node: StorageSource): void {
    readPart(node, 'detector', this.detector);
  }

  /** @hidden */
  protected override writeParts(storage: StorageTarget): void {
    writePart(storage, 'detector', this.detector);
  }
}

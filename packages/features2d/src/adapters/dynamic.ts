import type { KeyPoint } from '@cv/core';
import { Detector } from '../keypoints/detector.js';
import type { ImageInput } from '../keypoints/input.js';
import type { FeatureDetector } from '../keypoints/interfaces.js';
import { checkOrder, type Schema } from '../parameters/configurable.js';
import { integer } from '../parameters/fields.js';
import {
  readPart,
  type StorageSource,
  type StorageTarget,
  writePart,
} from '../parameters/storage.js';
import { detectWith, marginOf, wrappedIn } from './wrapped.js';

/** A detector that can be told to find more keypoints, or fewer. */
export interface AdjusterAdapter extends FeatureDetector {
  /** Changes its setting so as to find more: it found `detected`, and `min` are wanted. */
  tooFew(min: number, detected: number): void;
  /** Changes its setting so as to find fewer: it found `detected`, and `max` are wanted. */
  tooMany(max: number, detected: number): void;
  /** False once its setting has reached either limit. */
  good(): boolean;
  /** Another with the same setting. */
  clone?(): AdjusterAdapter;
}

/** The settings of {@link DynamicAdaptedFeatureDetector}. */
export interface DynamicOptions {
  /** The fewest keypoints wanted. Default: 400. */
  minFeatures?: number;
  /** The most keypoints wanted. Default: 500. */
  maxFeatures?: number;
  /** The most times that one image is searched. Default: 5. */
  maxIters?: number;
}

const SCHEMA: Schema<DynamicOptions> = {
  className: 'DynamicAdaptedFeatureDetector',
  storedNames: ['Feature2D.Dynamic'],
  fields: { minFeatures: integer(400), maxFeatures: integer(500), maxIters: integer(5, 1) },
  check: (fn, settings) => checkOrder(fn, settings, 'minFeatures', 'maxFeatures'),
};

/**
 * Searches an image again and again, adjusting a detector until it finds a wanted number of keypoints.
 * The adjuster keeps its setting, so the next frame of a video starts from there. It gives up after
 * `maxIters` searches, at the adjuster's limit, or when it goes round in circles; it then gives the
 * search that came nearest.
 */
export class DynamicAdaptedFeatureDetector extends Detector<DynamicOptions> {
  /** The detector that it runs and adjusts. */
  readonly adjuster: AdjusterAdapter;

  constructor(options: DynamicOptions & { adjuster: AdjusterAdapter }) {
    super(SCHEMA, options);
    const methods = ['detect', 'tooFew', 'tooMany', 'good'] as const;
    this.adjuster = wrappedIn(this.className, options, 'adjuster', methods);
  }

  /** @hidden */
  override get margin(): number {
    return marginOf(this.adjuster);
  }

  /** @hidden */
  protected find({ fn, image, mask }: ImageInput): KeyPoint[] {
    const { adjuster } = this;
    const { minFeatures, maxFeatures, maxIters } = this.options;
    const missOf = ({ length }: KeyPoint[]): number =>
      Math.max(minFeatures - length, length - maxFeatures, 0);
    const counts = new Set<number>();
    let [wasShort, wasOver] = [false, false];
    let best: KeyPoint[] = [];
    for (let round = 0; round < maxIters; round++) {
      const found = detectWith(fn, adjuster, image, mask);
      if (round === 0 || missOf(found) <= missOf(best)) best = found;
      const isCircling = wasShort && wasOver && counts.has(found.length);
      if (missOf(found) === 0 || isCircling || (round > 0 && !adjuster.good())) break;
      counts.add(found.length);
      if (found.length < minFeatures) {
        wasShort = true;
        adjuster.tooFew(minFeatures, found.length);
      } else {
        wasOver = true;
        adjuster.tooMany(maxFeatures, found.length);
      }
    }
    return best;
  }

  /** @hidden */
  protected override readParts(node: StorageSource): void {
    readPart(node, 'adjuster', this.adjuster);
  }

  /** @hidden */
  protected override writeParts(storage: StorageTarget): void {
    writePart(storage, 'adjuster', this.adjuster);
  }
}

import { CV_8UC1, type KeyPoint } from '@cv/core';
import { THRESH_BINARY, threshold } from '@cv/imgproc';
import { Detector } from '../keypoints/detector.js';
import { withinMask } from '../keypoints/filter.js';
import type { ImageInput } from '../keypoints/input.js';
import { ShapeGroups, typicalOf } from './groups.js';
import { SCHEMA, type SimpleBlobOptions } from './options.js';
import { findShapes, type Shape } from './shapes.js';

/**
 * Finds blobs: shapes that stay in one place as the image is thresholded at several levels, and that
 * pass filters on colour, area, circularity, inertia and convexity. A keypoint's size is the diameter.
 */
export class SimpleBlobDetector extends Detector<SimpleBlobOptions> {
  constructor(options: SimpleBlobOptions = {}) {
    super(SCHEMA, options);
  }

  /** @hidden */
  protected find({ scope, grey, mask }: ImageInput): KeyPoint[] {
    const { options } = this;
    const groups = new ShapeGroups(grey.size, options.minDistBetweenBlobs);
    const dst = scope.temporary(grey.shape, CV_8UC1);
    const end = Math.min(options.maxThreshold, 256);
    scope.keep(grey);
    for (let i = 0; options.minThreshold + i * options.thresholdStep < end; i++) {
      threshold(grey, options.minThreshold + i * options.thresholdStep, 255, THRESH_BINARY, {
        dst,
      });
      groups.add(findShapes(dst, options));
    }
    const lasting = groups.all.filter((group) => group.length >= options.minRepeatability);
    return withinMask(lasting.map(keypointOf), mask);
  }
}

function keypointOf(group: readonly Shape[]): KeyPoint {
  let [x, y, total] = [0, 0, 0];
  for (const shape of group) {
    x += shape.weight * shape.x;
    y += shape.weight * shape.y;
    total += shape.weight;
  }
  const pt = { x: Math.fround(x / total), y: Math.fround(y / total) };
  const size = Math.fround(2 * typicalOf(group).radius);
  return { pt, size, angle: -1, response: 0, octave: 0, classId: -1 };
}

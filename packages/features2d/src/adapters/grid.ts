import { type KeyPoint, Mat, type Rect } from '@cv/core';
import { Detector } from '../keypoints/detector.js';
import { strongest } from '../keypoints/filter.js';
import type { ImageInput } from '../keypoints/input.js';
import type { FeatureDetector } from '../keypoints/interfaces.js';
import type { Schema } from '../parameters/configurable.js';
import { integer } from '../parameters/fields.js';
import {
  readPart,
  type StorageSource,
  type StorageTarget,
  writePart,
} from '../parameters/storage.js';
import { detectWith, marginOf, wrappedIn } from './wrapped.js';

/** The settings of {@link GridAdaptedFeatureDetector}. */
export interface GridOptions {
  /** The most keypoints in all; each cell has an equal share. Default: 1000. */
  maxTotalKeypoints?: number;
  /** Default: 4. */
  gridRows?: number;
  /** Default: 4. */
  gridCols?: number;
}

const SCHEMA: Schema<GridOptions> = {
  className: 'GridAdaptedFeatureDetector',
  storedNames: ['Feature2D.Grid'],
  fields: { maxTotalKeypoints: integer(1000), gridRows: integer(4, 1), gridCols: integer(4, 1) },
};

/** Cuts `length` into `count` parts, or into pixels if there are fewer of those. */
function cuts(length: number, count: number): { start: number; length: number }[] {
  const parts = Math.min(length, count);
  const edge = (i: number): number => Math.floor((i * length) / parts);
  return Array.from({ length: parts }, (_, i) => ({
    start: edge(i),
    length: edge(i + 1) - edge(i),
  }));
}

/** A cell with `margin` pixels of its surroundings, and a mask of those that admits only the cell. */
function surround({ image, mask }: ImageInput, cell: Rect, margin: number): [Rect, Mat | null] {
  if (margin === 0) return [cell, mask?.roi(cell) ?? null];
  const [x, y] = [Math.max(cell.x - margin, 0), Math.max(cell.y - margin, 0)];
  const width = Math.min(cell.x + cell.width + margin, image.cols) - x;
  const height = Math.min(cell.y + cell.height + margin, image.rows) - y;
  const admitted = Mat.zeros({ width, height });
  admitted.roi({ ...cell, x: cell.x - x, y: cell.y - y }).setTo(255, { mask: mask?.roi(cell) });
  return [{ x, y, width, height }, admitted];
}

/**
 * Spreads keypoints over the image: runs a detector on each cell of a grid, and keeps the strongest of
 * each. STAR and ORB, which find nothing near an edge, also see the pixels around a cell; any other
 * detector sees it as a whole image.
 */
export class GridAdaptedFeatureDetector extends Detector<GridOptions> {
  /** The detector that it runs. */
  readonly detector: FeatureDetector;

  constructor(options: GridOptions & { detector: FeatureDetector }) {
    super(SCHEMA, options);
    this.detector = wrappedIn(this.className, options, 'detector', ['detect']);
  }

  /** @hidden */
  protected find(input: ImageInput): KeyPoint[] {
    const { fn, image } = input;
    const { maxTotalKeypoints, gridRows, gridCols } = this.options;
    const [rows, cols] = [cuts(image.rows, gridRows), cuts(image.cols, gridCols)];
    const share = Math.max(1, Math.floor(maxTotalKeypoints / (rows.length * cols.length)));
    const keypoints: KeyPoint[] = [];
    const margin = marginOf(this.detector);
    for (const { start: y, length: height } of rows) {
      for (const { start: x, length: width } of cols) {
        const [seen, mask] = surround(input, { x, y, width, height }, margin);
        const found = detectWith(fn, this.detector, image.roi(seen), mask);
        for (const keypoint of strongest(found, share)) {
          const pt = { x: keypoint.pt.x + seen.x, y: keypoint.pt.y + seen.y };
          keypoints.push({ ...keypoint, pt });
        }
      }
    }
    return strongest(keypoints, maxTotalKeypoints);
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

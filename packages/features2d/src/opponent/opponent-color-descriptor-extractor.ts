import { hconcat, type KeyPoint, type Mat, type NormType, split, transform } from '@cv/core';
import { allocate, checkOptions, requireType } from '@cv/core/internal';
import { checkExtractor, Extractor } from '../keypoints/extractor.js';
import type { ImageInput } from '../keypoints/input.js';
import type { DescriptorExtractor, Features } from '../keypoints/interfaces.js';
import type { Schema } from '../parameters/configurable.js';
import {
  readPart,
  type StorageSource,
  type StorageTarget,
  writePart,
} from '../parameters/storage.js';

/** The settings of {@link OpponentColorDescriptorExtractor}. */
export interface OpponentColorOptions {
  /** Describes each channel. It may drop or reorder keypoints, and must keep their `classId`. */
  dextractor: DescriptorExtractor;
}

const SCHEMA: Schema<object> = {
  className: 'OpponentColorDescriptorExtractor',
  storedNames: ['Feature2D.Opponent'],
  fields: {},
};

/** The weights of blue, green and red, and an offset, that keep each channel within a byte. */
const CHANNELS = [
  [0, 1 / 2, -1 / 2, 255 / 2],
  [-1 / 2, 1 / 4, 1 / 4, 255 / 2],
  [1 / 3, 1 / 3, 1 / 3, 0],
];

/**
 * Makes any extractor see colour (van de Sande et al., 2008). It describes green against red, yellow
 * against blue, and brightness, and joins the three descriptors in that order. It takes 8-bit BGR or
 * BGRA, and keeps the keypoints that all three channels could describe, as the last one gives them.
 */
export class OpponentColorDescriptorExtractor extends Extractor {
  /** The extractor of each channel. */
  readonly dextractor: DescriptorExtractor;

  constructor(options: OpponentColorOptions) {
    super(SCHEMA, {});
    checkOptions(this.className, options);
    this.dextractor = checkExtractor(this.className, 'dextractor', options.dextractor);
  }

  /** Three times that of `dextractor`. */
  descriptorSize(): number {
    return CHANNELS.length * this.dextractor.descriptorSize();
  }

  /** That of `dextractor`. */
  descriptorType(): number {
    return this.dextractor.descriptorType();
  }

  /** That of `dextractor`. */
  defaultNorm(): NormType {
    return this.dextractor.defaultNorm();
  }

  /** @hidden */
  protected describe({ fn, image }: ImageInput, all: KeyPoint[]): Features {
    requireType(fn, 'image', image, { channels: [3, 4] });
    const weights =
      image.channels === 3 ? CHANNELS : CHANNELS.map(([b, g, r, offset]) => [b, g, r, 0, offset]);
    const numbered = all.map((point, classId) => ({ ...point, classId }));
    const parts = split(transform(image, weights)).map((channel) => {
      const { keypoints, descriptors } = this.dextractor.compute(channel, numbered);
      return {
        keypoints,
        descriptors,
        rows: new Map(keypoints.map(({ classId }, row) => [classId, row])),
      };
    });
    const kept = [...all.keys()].filter((id) => parts.every(({ rows }) => rows.has(id)));
    if (kept.length === 0) {
      return {
        keypoints: [],
        descriptors: allocate(fn, [0, this.descriptorSize()], this.descriptorType()),
      };
    }
    const picked = parts.map(({ descriptors, rows }) =>
      pickRows(
        fn,
        descriptors,
        kept.map((id) => rows.get(id) as number),
      ),
    );
    const { keypoints, rows } = parts[2];
    return {
      keypoints: kept.map((id) => ({
        ...keypoints[rows.get(id) as number],
        classId: all[id].classId,
      })),
      descriptors: hconcat(picked),
    };
  }

  /** @hidden */
  protected override readParts(node: StorageSource): void {
    readPart(node, 'dextractor', this.dextractor);
  }

  /** @hidden */
  protected override writeParts(storage: StorageTarget): void {
    writePart(storage, 'dextractor', this.dextractor);
  }
}

function pickRows(fn: string, matrix: Mat, rows: readonly number[]): Mat {
  if (rows.length === matrix.rows && rows.every((row, i) => row === i)) return matrix;
  const picked = allocate(fn, [rows.length, matrix.cols], matrix.type);
  for (const [i, row] of rows.entries()) matrix.row(row).copyTo(picked.row(i));
  return picked;
}

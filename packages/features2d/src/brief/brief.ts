import { CV_8U, CV_16U, type KeyPoint, Mat, NORM_HAMMING, type NormType } from '@cv/core';
import { allocate } from '@cv/core/internal';
import { boxFilter } from '@cv/imgproc';
import { Extractor } from '../keypoints/extractor.js';
import { withinBorder } from '../keypoints/filter.js';
import type { ImageInput } from '../keypoints/input.js';
import type { Features } from '../keypoints/interfaces.js';
import type { Schema } from '../parameters/configurable.js';
import { boolean, flag, storedAs } from '../parameters/fields.js';
import { briefDescriptorsKernel } from './kernels.js';
import { PAIRS } from './pairs.js';

/** The settings of {@link BriefDescriptorExtractor}. */
export interface BriefOptions {
  /** The length of a descriptor. A shorter one is the start of a longer one. Default: 32. */
  bytes?: 16 | 32 | 64;
  /** Turns the pattern by each keypoint's `angle`. Default: false. */
  useOrientation?: boolean;
}

const SCHEMA: Schema<BriefOptions> = {
  className: 'BriefDescriptorExtractor',
  storedNames: ['Feature2D.BRIEF'],
  fields: {
    bytes: storedAs(flag<16 | 32 | 64>(32, { 16: 16, 32: 32, 64: 64 }), 'descriptorSize'),
    useOrientation: storedAs(boolean(false), 'use_orientation'),
  },
};

const BOX = 9;
/** The pattern's reach, and half a box. */
const BORDER = 28;

/**
 * Binary robust independent elementary features (Calonder et al., 2010), bit for bit as in OpenCV:
 * quick descriptors for images that are not scaled. Keypoints within 28 pixels of the edge are
 * dropped. It takes 8-bit grey, BGR or BGRA.
 */
export class BriefDescriptorExtractor extends Extractor<BriefOptions> {
  constructor(options: BriefOptions = {}) {
    super(SCHEMA, options);
  }

  /** The option `bytes`. */
  descriptorSize(): number {
    return this.options.bytes;
  }

  /** `CV_8U`. */
  descriptorType(): number {
    return CV_8U;
  }

  /** `NORM_HAMMING`. */
  defaultNorm(): NormType {
    return NORM_HAMMING;
  }

  /** @hidden */
  protected describe({ fn, scope, grey }: ImageInput, all: KeyPoint[]): Features {
    const { bytes, useOrientation } = this.options;
    const keypoints = withinBorder(all, grey.size, BORDER);
    const descriptors = allocate(fn, [keypoints.length, bytes], CV_8U);
    if (keypoints.length === 0) return { keypoints, descriptors };
    const fields = new Float64Array(3 * keypoints.length);
    keypoints.forEach(({ pt, angle }, i) => {
      fields[3 * i] = Math.floor(pt.x + 0.5);
      fields[3 * i + 1] = Math.floor(pt.y + 0.5);
      fields[3 * i + 2] = useOrientation ? angle % 360 : 0;
    });
    const dst = scope.temporary(grey.shape, CV_16U);
    boxFilter(grey, CV_16U, [BOX, BOX], { normalize: false, dst });
    const list = Mat.wrap(fields, [keypoints.length, 3]);
    briefDescriptorsKernel.run([dst, list, patternOf(8 * bytes), descriptors]);
    return { keypoints, descriptors };
  }
}

/** A row of x and a row of y: the first point of every pair, then the second. */
function patternOf(bits: number): Mat {
  const pattern = new Float32Array(4 * bits);
  for (let bit = 0; bit < bits; bit++) {
    // A byte's first pair makes its highest bit.
    const pair = 4 * (bit ^ 7);
    pattern[bit] = PAIRS[pair];
    pattern[bits + bit] = PAIRS[pair + 2];
    pattern[2 * bits + bit] = PAIRS[pair + 1];
    pattern[3 * bits + bit] = PAIRS[pair + 3];
  }
  return Mat.wrap(pattern, [2, 2 * bits]);
}

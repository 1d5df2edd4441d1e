import { CV_32F, CV_32S, type KeyPoint, Mat, NORM_L2, type NormType } from '@cv/core';
import { allocate, roundHalfEven } from '@cv/core/internal';
import { integral } from '@cv/imgproc';
import { Feature2D } from '../keypoints/feature2d.js';
import { withinMask } from '../keypoints/filter.js';
import type { ImageInput } from '../keypoints/input.js';
import type { Features } from '../keypoints/interfaces.js';
import type { Schema } from '../parameters/configurable.js';
import { boolean, integer, real } from '../parameters/fields.js';
import { surfDescriptorsKernel, surfDirectionsKernel, surfKeypointsKernel } from './kernels.js';

/** The settings of {@link SURF}. */
export interface SurfOptions {
  /** The least `response`, the Hessian's determinant. 300 to 500 suits most photographs. Default: 100. */
  hessianThreshold?: number;
  /** How many octaves to search, up to 8. Each finds blobs twice as large. Default: 4. */
  nOctaves?: number;
  /** Scales searched in each octave, up to 32. Default: 3. */
  nOctaveLayers?: number;
  /** Descriptors of 128 values, in place of 64. Default: false. */
  extended?: boolean;
  /** Gives every keypoint the angle 270: quicker, and better if images are not turned. Default: false. */
  upright?: boolean;
}

const SCHEMA: Schema<SurfOptions> = {
  className: 'SURF',
  storedNames: ['Feature2D.SURF'],
  fields: {
    hessianThreshold: real(100),
    nOctaves: integer(4, 1, 8),
    nOctaveLayers: integer(3, 1, 32),
    extended: boolean(false),
    upright: boolean(false),
  },
};

const UPRIGHT = 270;

/**
 * Speeded-up robust features (Bay et al., 2008): blobs with a size and a direction, strongest first,
 * and descriptors of unit length. `classId` is 1 for a dark blob and -1 for a light one. It takes
 * 8-bit grey, BGR or BGRA.
 *
 * `compute` sets each keypoint's angle afresh. It drops those with no size, those outside the image
 * and those too large for it.
 *
 * **Patent notice.** SURF is patented in some countries (US 8,165,401 and others), and this library's
 * licence grants no rights to those patents. Check before commercial use, or use SIFT or ORB.
 */
export class SURF extends Feature2D<SurfOptions> {
  constructor(options: SurfOptions = {}) {
    super(SCHEMA, options);
  }

  /** Values in a descriptor: 64, or 128 if `extended`. */
  descriptorSize(): number {
    return this.options.extended ? 128 : 64;
  }

  /** `CV_32F`. */
  descriptorType(): number {
    return CV_32F;
  }

  /** `NORM_L2`. */
  defaultNorm(): NormType {
    return NORM_L2;
  }

  /** @hidden */
  protected find(input: ImageInput): KeyPoint[] {
    return this.#search(sumsOf(input), input.mask);
  }

  /** @hidden */
  protected findAndDescribe(input: ImageInput): Features {
    const sums = sumsOf(input);
    return this.#describe(input.fn, sums, this.#search(sums, input.mask));
  }

  /** @hidden */
  protected describe(input: ImageInput, keypoints: KeyPoint[]): Features {
    const { rows, cols } = input.image;
    const fits = ({ pt: { x, y }, size }: KeyPoint): boolean =>
      size >= 1e-6 &&
      waveletOf(size) <= Math.min(rows, cols) &&
      x > -1 &&
      y > -1 &&
      x < cols &&
      y < rows;
    const copies = keypoints.filter(fits).map((point) => ({ ...point }));
    const sums = sumsOf(input);
    return this.#describe(input.fn, sums, this.#orient(sums, copies));
  }

  #search(sums: Mat, mask: Mat | null): KeyPoint[] {
    const { hessianThreshold, nOctaves, nOctaveLayers } = this.options;
    const keypoints: KeyPoint[] = [];
    for (let octave = 0; octave < nOctaves; octave++) {
      const found = surfKeypointsKernel.run([sums, octave, nOctaveLayers, hessianThreshold]);
      for (let i = 0; i < found.length; i += 5) {
        keypoints.push({
          pt: { x: found[i], y: found[i + 1] },
          size: found[i + 2],
          angle: UPRIGHT,
          response: found[i + 3],
          octave,
          classId: found[i + 4],
        });
      }
    }
    return this.#orient(sums, withinMask(keypoints, mask)).sort((a, b) => b.response - a.response);
  }

  /** Sets the angles, and leaves out the keypoints around which no wavelet fits. */
  #orient(sums: Mat, keypoints: KeyPoint[]): KeyPoint[] {
    if (this.options.upright || keypoints.length === 0) {
      for (const point of keypoints) point.angle = UPRIGHT;
      return keypoints;
    }
    const list = tabulate(keypoints);
    surfDirectionsKernel.run([sums, list]);
    const { data } = list;
    for (let i = 0; i < keypoints.length; i++) keypoints[i].angle = data[4 * i + 3];
    return keypoints.filter(({ angle }) => angle >= 0);
  }

  #describe(fn: string, sums: Mat, keypoints: KeyPoint[]): Features {
    const descriptors = allocate(fn, [keypoints.length, this.descriptorSize()], CV_32F);
    if (keypoints.length > 0) surfDescriptorsKernel.run([sums, tabulate(keypoints), descriptors]);
    return { keypoints, descriptors };
  }
}

/** The side of the wavelets that find a keypoint's direction. A filter of 9 stands for σ = 1.2. */
const waveletOf = (size: number): number => 2 * Math.max(1, roundHalfEven((2.4 * size) / 9));

function sumsOf({ scope, grey }: ImageInput): Mat {
  return integral(grey, { dst: scope.temporary([grey.rows + 1, grey.cols + 1], CV_32S) });
}

function tabulate(keypoints: readonly KeyPoint[]): Mat {
  const fields = new Float32Array(4 * keypoints.length);
  keypoints.forEach(({ pt, size, angle }, i) => {
    fields[4 * i] = pt.x;
    fields[4 * i + 1] = pt.y;
    fields[4 * i + 2] = size;
    fields[4 * i + 3] = angle;
  });
  return Mat.wrap(fields, [keypoints.length, 4]);
}

import { CV_32FC1, CV_32SC1, type InputArray, type KeyPoint, Mat } from '@cv/core';
import { argumentError, checkOptions, Layout } from '@cv/core/internal';
import { GaussianBlur } from '@cv/imgproc';
import { Detector } from '../keypoints/detector.js';
import { withinMask } from '../keypoints/filter.js';
import { type ImageInput, withImage } from '../keypoints/input.js';
import type { DetectOptions } from '../keypoints/interfaces.js';
import { checkOrder, type Schema } from '../parameters/configurable.js';
import { boolean, integer, real } from '../parameters/fields.js';
import { evolutionSteps } from './evolution.js';
import {
  colourDistancesKernel,
  mserColourKernel,
  mserGreyKernel,
  regionEllipsesKernel,
  regionPointsKernel,
} from './kernels.js';

/** The settings of {@link MSER}. */
export interface MserOptions {
  /** Grey: over how many levels, up and down, a region's growth is measured. Default: 5. */
  delta?: number;
  /** The fewest pixels in a region. Default: 60. */
  minArea?: number;
  /** The most pixels in a region. Default: 14400. */
  maxArea?: number;
  /** Grey: the most that a region may grow over those levels, relative to its size. Default: 0.25. */
  maxVariation?: number;
  /** Colour: the share of a region that must be new since the last one inside it. Default: 0.2. */
  minDiversity?: number;
  /** Colour: the number of steps in which regions grow, up to 65535. Default: 200. */
  maxEvolution?: number;
  /** Colour: a region that grows by more than this factor at once counts as new. Default: 1.01. */
  areaThreshold?: number;
  /** Colour: the least range of colour distances over which a region is stable. Default: 0.003. */
  minMargin?: number;
  /** Colour: the side of the Gaussian that smooths the distances; odd, or 0 for none. Default: 5. */
  edgeBlurSize?: number;
  /** Grey: finds only the regions that are lighter than their surroundings. Default: false. */
  pass2Only?: boolean;
}

/** What {@link MSER.detectRegions} returns. */
export interface MserRegions {
  /**
   * The pixels of each region, as N×2 of CV_32S. They are views of one matrix, in which nested
   * regions share their points; `clone()` sets one free.
   */
  msers: Mat[];
  /** A row of x, y, width and height for each region, of CV_32S. */
  bboxes: Mat;
}

const SCHEMA: Schema<MserOptions> = {
  className: 'MSER',
  storedNames: ['Feature2D.MSER'],
  fields: {
    delta: integer(5, 1, 255),
    minArea: integer(60),
    maxArea: integer(14400),
    maxVariation: real(0.25),
    minDiversity: real(0.2),
    maxEvolution: integer(200, 1, 65535),
    areaThreshold: real(1.01),
    minMargin: real(0.003),
    edgeBlurSize: integer(5, 0, 255),
    pass2Only: boolean(false),
  },
  check(fn, settings) {
    checkOrder(fn, settings, 'minArea', 'maxArea');
    const { edgeBlurSize } = settings;
    if (edgeBlurSize > 0 && edgeBlurSize % 2 === 0) {
      throw argumentError(fn, 'edgeBlurSize', 'odd, or 0', `${edgeBlurSize}`);
    }
  },
};

/** The numbers of an image's pixels, in an order that makes each region one range of them. */
interface Nest {
  readonly pixels: Mat;
  readonly ranges: Mat;
}

/**
 * Maximally stable extremal regions: those whose outline hardly moves as a threshold changes (Matas
 * et al., 2002). A colour image gives Forssén's colour regions (2007), which take longer; convert it
 * to grey for the usual ones. A keypoint is the centre and mean diameter of a region's ellipse,
 * unless that centre lies outside the region's box.
 */
export class MSER extends Detector<MserOptions> {
  constructor(options: MserOptions = {}) {
    super(SCHEMA, options);
  }

  /** The pixels of each region, and the box around it. With a mask, no region leaves it. */
  detectRegions(image: InputArray, options: DetectOptions = {}): MserRegions {
    const fn = 'MSER.detectRegions';
    checkOptions(fn, options);
    return withImage(fn, image, options.mask, (input) => {
      const nest = this.#search(input, input.mask);
      const bboxes = new Mat([nest?.ranges.rows ?? 0, 4], CV_32SC1);
      if (!nest) return { msers: [], bboxes };
      const list = regionPointsKernel.run([nest.pixels, nest.ranges, input.image.cols, bboxes]);
      const end = list.length - bboxes.rows;
      const { storage, type, steps } = Mat.wrap(list.subarray(0, end), [end / 2, 2]);
      const ranges = nest.ranges.data;
      const msers = Array.from(list.subarray(end), (first, i) => {
        const shape = [ranges[2 * i + 1] - ranges[2 * i], 2];
        return new Mat(new Layout(storage, first * steps[0], type, shape, steps));
      });
      return { msers, bboxes };
    });
  }

  /** @hidden */
  protected find(input: ImageInput): KeyPoint[] {
    const { cols } = input.image;
    const nest = this.#search(input, null);
    const found = nest ? regionEllipsesKernel.run([nest.pixels, nest.ranges, cols]) : [];
    const keypoints: KeyPoint[] = [];
    for (let i = 0; i < found.length; i += 3) {
      const pt = { x: found[i], y: found[i + 1] };
      keypoints.push({ pt, size: found[i + 2], angle: -1, response: 0, octave: 0, classId: -1 });
    }
    return withinMask(keypoints, input.mask);
  }

  #search(input: ImageInput, mask: Mat | null): Nest | undefined {
    const { scope, image } = input;
    if (Math.min(image.rows, image.cols) < 3) return;
    const { delta, minArea, maxArea, maxVariation, pass2Only } = this.options;
    const isGrey = image.channels === 1;
    const pixels = scope.temporary([isGrey && !pass2Only ? 2 : 1, image.total()], CV_32SC1);
    const list = isGrey
      ? mserGreyKernel.run([image, mask, pixels, delta, minArea, maxArea, maxVariation])
      : this.#searchColour(input, mask, pixels);
    if (list.length === 0) return;
    return { pixels, ranges: Mat.wrap(list, [list.length / 2, 1], 2) };
  }

  #searchColour({ scope, image }: ImageInput, mask: Mat | null, pixels: Mat): Int32Array {
    const { minArea, maxArea, minDiversity, areaThreshold, minMargin } = this.options;
    const { maxEvolution, edgeBlurSize: side } = this.options;
    const floats = (shape: readonly number[]): Mat => scope.temporary(shape, CV_32FC1);
    const raw = [floats([image.rows, image.cols - 1]), floats([image.rows - 1, image.cols])];
    colourDistancesKernel.run([image, raw[0], raw[1]]);
    const [across, down] = raw.map((distances) =>
      side > 1
        ? GaussianBlur(distances, [side, side], 0, { dst: floats(distances.shape) })
        : distances,
    );
    const steps = Mat.wrap(evolutionSteps(maxEvolution), [1, maxEvolution]);
    return mserColourKernel.run([
      across,
      down,
      mask,
      steps,
      pixels,
      minArea,
      maxArea,
      minDiversity,
      areaThreshold,
      minMargin,
    ]);
  }
}

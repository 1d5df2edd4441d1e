import {
  CV_8U,
  CV_32F,
  CvError,
  type FilePath,
  type InputArray,
  Mat,
  type OutputOptions,
  type Point,
  type Rect,
  type Size,
  type SizeLike,
  toPoints,
} from '@cv/core';
import {
  type AcceptedTypes,
  argumentError,
  checkInteger,
  checkNumber,
  checkOptions,
  checkPositive,
  inputImage,
  inputMat,
  inputPoints,
  MAX_INT,
  output,
  readPixel,
  readSize,
  roundHalfEven,
  valuesOf,
  withScope,
} from '@cv/core/internal';
import { INTER_LINEAR_EXACT, resize } from '@cv/imgproc';
import type { ReadOptions } from '@cv/persistence';
import type { DetectorSource } from '../files/detector-file.js';
import { clip, clustersOf, DETECTOR_EPS } from '../grouping/clusters.js';
import { type Hit, modesOf } from '../grouping/modes.js';
import { alignPadding, type Grid, gridArguments, gridAt, gridOver } from './grid.js';
import { readHogFile, writeHogFile } from './hog-file.js';
import { hogDescriptorsKernel, hogDetectKernel } from './kernels.js';
import { DAIMLER_PEOPLE, INRIA_PEOPLE, weightsOf } from './people-weights.js';
import {
  descriptorSizeOf,
  type HogOptions,
  type HogSettings,
  readHogSettings,
  SIDES,
  sizeText,
} from './settings.js';

/** Which windows of an image to visit. */
export interface HogWindowOptions {
  /** From one window to the next. Default: `cellSize`; for `detectMultiScale`, `blockStride`. */
  winStride?: SizeLike;
  /** How far windows may reach past each edge, where the image is mirrored. Default: 0×0. */
  padding?: SizeLike;
}

/** The options of {@link HOGDescriptor.compute}. */
export interface HogComputeOptions extends HogWindowOptions, OutputOptions {
  /** The top-left corners of the only windows to describe. */
  locations?: InputArray | null;
}

/** The options of {@link HOGDescriptor.detect}. */
export interface HogDetectOptions extends HogWindowOptions {
  /** The least score of a hit. Default: 0. */
  hitThreshold?: number;
  /** The top-left corners of the only windows to try. Those that do not fit are passed over. */
  searchLocations?: InputArray | null;
}

/** The options of {@link HOGDescriptor.detectMultiScale}. */
export interface HogMultiScaleOptions extends Omit<HogDetectOptions, 'searchLocations'> {
  /** The ratio of one size of window to the last; 1 or less tries one size. Default: 1.05. */
  scale?: number;
  /**
   * An object needs more than this many overlapping hits, and 0 gives every hit. With
   * `useMeanshiftGrouping`, it needs a density above this. Default: 2.
   */
  groupThreshold?: number;
  /** Groups hits by mean shift in position and scale, in place of by overlap. Default: false. */
  useMeanshiftGrouping?: boolean;
}

/** What {@link HOGDescriptor.detect} returns. */
export interface HogHits {
  /** The top-left corner of each window. */
  locations: Point[];
  /** The score of each. */
  weights: number[];
}

/** What {@link HOGDescriptor.detectMultiScale} returns. */
export interface HogObjects {
  objects: Rect[];
  /** The best score among each object's hits or, with `useMeanshiftGrouping`, their density. */
  weights: number[];
}

interface Detector {
  weights: Mat;
  bias: number;
}

const IMAGE: AcceptedTypes = { depths: [CV_8U], channels: [1, 3, 4] };
const MAX_PADDING = 4096;
const MAX_STRIDE = 2 ** 20;

/**
 * Histograms of oriented gradients (Dalal and Triggs, 2005), and detection with a linear classifier
 * of them. It takes 8-bit grey, BGR or BGRA; in colour, each pixel's strongest gradient counts.
 *
 * ```ts
 * const hog = new HOGDescriptor().setSVMDetector(HOGDescriptor.getDefaultPeopleDetector());
 * const { objects, weights } = hog.detectMultiScale(image);
 * ```
 */
export class HOGDescriptor {
  /** The settings in use, with the defaults filled in. */
  readonly options: HogSettings;
  #detector: Detector | undefined;

  constructor(options: HogOptions = {}) {
    this.options = readHogSettings('HOGDescriptor', options);
  }

  /** The classifier for upright people that goes with the default settings. */
  static getDefaultPeopleDetector(): Float32Array {
    return weightsOf(INRIA_PEOPLE);
  }

  /** A classifier for people in a `winSize` of 48×96, trained on Daimler's pedestrians. */
  static getDaimlerPeopleDetector(): Float32Array {
    return weightsOf(DAIMLER_PEOPLE);
  }

  /** Reads the settings and any detector from what {@link save} or OpenCV wrote. */
  static load(source: DetectorSource, options: ReadOptions = {}): HOGDescriptor {
    const { settings, detector } = readHogFile('HOGDescriptor.load', source, options);
    const hog = new HOGDescriptor(settings);
    return detector.length > 0 ? hog.setSVMDetector(Float32Array.from(detector)) : hog;
  }

  /** Writes the settings and any detector as XML, YAML or JSON, by the extension. */
  save(path: FilePath): void {
    const detector = this.#detector ? [...this.#detector.weights.data, this.#detector.bias] : [];
    writeHogFile('HOGDescriptor.save', path, { settings: this.options, detector });
  }

  /** The number of values that describe one window. */
  getDescriptorSize(): number {
    return descriptorSizeOf(this.options);
  }

  /** Sets the classifier: a weight for each value of a descriptor, and optionally a bias after them. */
  setSVMDetector(svmDetector: InputArray): this {
    const fn = 'HOGDescriptor.setSVMDetector';
    const given = inputMat(fn, 'svmDetector', svmDetector);
    const size = this.getDescriptorSize();
    const length = given.checkVector(1, { requireContinuous: false });
    if (length !== size && length !== size + 1) {
      const accepted = `a list of ${size} weights, or of ${size + 1} with the bias`;
      throw argumentError(fn, 'svmDetector', accepted, String(given), 'BAD_SIZE');
    }
    const values = Float32Array.from(valuesOf(given));
    const bad = values.find((value) => !Number.isFinite(value));
    if (bad !== undefined) throw argumentError(fn, 'each weight', 'finite', String(bad));
    this.#detector = {
      weights: Mat.wrap(values.slice(0, size), [1, size]),
      bias: values[size] ?? 0,
    };
    return this;
  }

  /**
   * The descriptors of the windows, one after another in reading order, as a CV_32F column.
   * `reshape(1, count)` makes a row of each.
   */
  compute(img: InputArray, options: HogComputeOptions = {}): Mat {
    const fn = 'HOGDescriptor.compute';
    const image = inputImage(fn, 'img', img, IMAGE);
    checkOptions(fn, options);
    const { winSize } = this.options;
    const grids = this.#grids(fn, image, options, 'locations', options.locations).map(
      ({ grid, location }) => {
        if (grid) return grid;
        const window = `a window of ${sizeText(winSize)}`;
        throw location
          ? argumentError(
              fn,
              'each location',
              `the corner of ${window} within the padded image`,
              `(${location.x}, ${location.y})`,
            )
          : argumentError(
              fn,
              'img',
              `large enough for ${window}`,
              sizeText(image.size),
              'BAD_SIZE',
            );
      },
    );
    const size = this.getDescriptorSize();
    const count = grids.reduce((sum, { cols, rows }) => sum + cols * rows, 0);
    if (count * size > MAX_INT) {
      const got = `${count} windows of ${size}`;
      throw argumentError(fn, 'the result', 'under 2^31 values', got, 'LIMIT_EXCEEDED');
    }
    const dst = output(fn, image, [count * size, 1], CV_32F, options.dst);
    if (count === 0) return dst;
    const packed = dst.isContinuous() ? dst : new Mat(dst.shape, CV_32F);
    const rows = packed.reshape(1, count);
    withScope(fn, (scope) => {
      if (!options.stream) scope.keep(image);
      grids.forEach((grid, i) => {
        const part = grids.length === 1 ? rows : rows.row(i);
        hogDescriptorsKernel.run([...gridArguments(image, this.options, grid), part], options);
      });
    });
    return packed === dst ? dst : packed.copyTo(dst, { stream: options.stream });
  }

  /** The windows, at the detector's own size, that it accepts. */
  detect(img: InputArray, options: HogDetectOptions = {}): HogHits {
    const fn = 'HOGDescriptor.detect';
    const image = inputImage(fn, 'img', img, IMAGE);
    checkOptions(fn, options);
    const grids = this.#grids(fn, image, options, 'searchLocations', options.searchLocations);
    const hits = withScope(fn, (scope) => {
      const search = this.#searcher(fn, options, scope.keep);
      return grids.flatMap(({ grid }) => search(scope.keep(image), grid));
    });
    return {
      locations: hits.map(({ x, y }) => ({ x, y })),
      weights: hits.map(({ weight }) => weight),
    };
  }

  /** The objects of any size from the window's up. */
  detectMultiScale(img: InputArray, options: HogMultiScaleOptions = {}): HogObjects {
    const fn = 'HOGDescriptor.detectMultiScale';
    const image = inputImage(fn, 'img', img, IMAGE);
    checkOptions(fn, options);
    const threshold = checkNumber(fn, 'groupThreshold', options.groupThreshold ?? 2, 0);
    const hits = this.#searchPyramid(fn, image, options);
    const rects = hits.map(({ rect }) => rect);
    const groups = options.useMeanshiftGrouping
      ? modesOf(hits, this.options.winSize, threshold)
      : clustersOf(rects, Math.floor(threshold), DETECTOR_EPS, Number).map(({ rect, members }) => ({
          rect,
          weight: members.reduce((best, i) => Math.max(best, hits[i].weight), -Infinity),
        }));
    const visible = groups
      .map(({ rect, weight }) => ({ rect: clip(rect, image.size), weight }))
      .filter(({ rect }) => rect.width > 0 && rect.height > 0);
    return {
      objects: visible.map(({ rect }) => rect),
      weights: visible.map(({ weight }) => weight),
    };
  }

  #searchPyramid(fn: string, image: Mat, options: HogMultiScaleOptions): Hit[] {
    const { winSize, blockStride, nlevels } = this.options;
    const factor = checkPositive(fn, 'scale', options.scale ?? 1.05);
    const { stride, padding } = this.#spacing(fn, options, blockStride);
    const hits: Hit[] = [];
    withScope(fn, (scope) => {
      const search = this.#searcher(fn, options, scope.keep);
      scope.keep(image);
      for (let level = 0, scale = 1; level < (factor > 1 ? nlevels : 1); level++, scale *= factor) {
        const [rows, cols] = image.shape.map((length) => roundHalfEven(length / scale));
        if (level > 0 && (cols < winSize.width || rows < winSize.height)) break;
        const found = withScope(fn, (inner) => {
          const small = resize(image, [cols, rows], {
            interpolation: INTER_LINEAR_EXACT,
            dst: inner.temporary([rows, cols], image.type),
          });
          return search(small, gridOver(small.size, winSize, stride, padding));
        });
        const scaled = (length: number) => roundHalfEven(length * scale);
        const [width, height] = [scaled(winSize.width), scaled(winSize.height)];
        for (const { x, y, weight } of found) {
          hits.push({ rect: { x: scaled(x), y: scaled(y), width, height }, weight, scale });
        }
      }
    });
    return hits;
  }

  /** A function that gives the hits among a grid of windows. */
  #searcher(fn: string, { hitThreshold }: HogDetectOptions, keep: (mat: Mat) => Mat) {
    const threshold = checkNumber(fn, 'hitThreshold', hitThreshold ?? 0);
    if (!this.#detector) {
      throw new CvError('BAD_STATE', `${fn}: there is no detector; call setSVMDetector first`);
    }
    const classifier = [keep(this.#detector.weights), this.#detector.bias, threshold] as const;
    return (image: Mat, grid: Grid | null) => {
      if (!grid) return [];
      const found = hogDetectKernel.run([
        ...gridArguments(image, this.options, grid),
        ...classifier,
      ]);
      return Array.from({ length: found.length / 3 }, (_, i) => ({
        x: grid.origin.x + found[3 * i] * grid.stride.width,
        y: grid.origin.y + found[3 * i + 1] * grid.stride.height,
        weight: found[3 * i + 2],
      }));
    };
  }

  #spacing(fn: string, options: HogWindowOptions, defaultStride: Size) {
    const given = readSize(fn, 'winStride', options.winStride ?? [0, 0]);
    const stride = given.width === 0 && given.height === 0 ? defaultStride : given;
    const padding = readSize(fn, 'padding', options.padding ?? [0, 0]);
    for (const side of SIDES) {
      checkInteger(fn, `winStride.${side}`, stride[side], 1, MAX_STRIDE);
      checkInteger(fn, `padding.${side}`, padding[side], 0, MAX_PADDING);
    }
    return { stride, padding: alignPadding(this.options, stride, padding) };
  }

  /** One grid over the image, or one for each of `locations`; null where no window fits. */
  #grids(
    fn: string,
    image: Mat,
    options: HogWindowOptions,
    name: string,
    locations?: InputArray | null,
  ): { grid: Grid | null; location?: Point }[] {
    const { stride, padding } = this.#spacing(fn, options, this.options.cellSize);
    if (!locations) return [{ grid: gridOver(image.size, this.options.winSize, stride, padding) }];
    return toPoints(inputPoints(fn, name, locations)).map((point, i) => {
      const location = readPixel(fn, `${name}[${i}]`, point);
      return { grid: gridAt(location, image.size, this.options, padding), location };
    });
  }
}

import { CV_8U, type InputArray, type Rect, type Size, type SizeLike } from '@cv/core';
import {
  argumentError,
  checkBits,
  checkInteger,
  checkNumber,
  checkOptions,
  inputImage,
  readSize,
} from '@cv/core/internal';
import type { ReadOptions } from '@cv/persistence';
import { type DetectorSource, readDetectorFile } from '../files/detector-file.js';
import { clip, clustersOf, DETECTOR_EPS } from '../grouping/clusters.js';
import { tablesOf } from './cascade.js';
import type { CascadeFlags } from './flags.js';
import * as FLAGS from './flags.js';
import { readCascade } from './read-cascade.js';
import { type Cascade, scalesOf, scan } from './scan.js';

/** The options of {@link CascadeClassifier.detectMultiScale}. */
export interface CascadeDetectOptions {
  /** The ratio of one size of window to the last, at least 1.001. Default: 1.1. */
  scaleFactor?: number;
  /** An object needs more than this many overlapping hits; 0 gives every hit. Default: 3. */
  minNeighbors?: number;
  /** Without effect, as in OpenCV 4. */
  flags?: CascadeFlags;
  /** The smallest object to look for. Default: the cascade's window. */
  minSize?: SizeLike;
  /** The largest object to look for. Default, and for 0×0: the image's size. */
  maxSize?: SizeLike;
}

/** What {@link CascadeClassifier.detectMultiScale2} returns. */
export interface CountedObjects {
  objects: Rect[];
  /** The number of hits that make up each object. */
  numDetections: number[];
}

/** What {@link CascadeClassifier.detectMultiScale3} returns. */
export interface ScoredObjects {
  objects: Rect[];
  /** The number of stages that each object passed, which is all of them. */
  rejectLevels: number[];
  /** The best score in the last stage among each object's hits. */
  levelWeights: number[];
}

const CASCADE_FILE = { kind: 'cascade', marks: ['stages', 'stageType'] };
const LEAST_SCALE_FACTOR = 1.001;

/**
 * Finds objects, such as faces, with a boosted cascade of Haar or LBP features. It reads the files of
 * `opencv_traincascade`, and the older ones of `opencv_haartraining`.
 *
 * ```ts
 * const faces = CascadeClassifier.load('haarcascade_frontalface_default.xml').detectMultiScale(image);
 * ```
 */
export class CascadeClassifier {
  readonly #cascade: Cascade;
  readonly #isOldFormat: boolean;

  /** The same as {@link CascadeClassifier.load}. */
  constructor(source: DetectorSource, options: ReadOptions = {}) {
    const fn = 'CascadeClassifier.load';
    const model = readDetectorFile(fn, source, options, CASCADE_FILE, readCascade);
    const { window, featureType } = model;
    this.#cascade = { ...tablesOf(model), window, isHaar: featureType === 'HAAR' };
    this.#isOldFormat = model.isOldFormat;
  }

  /**
   * Reads a cascade from a path or from bytes. One whose features fall outside its window, or whose
   * trees point outside themselves, is refused with `BAD_FILE`.
   */
  static load(source: DetectorSource, options: ReadOptions = {}): CascadeClassifier {
    return new CascadeClassifier(source, options);
  }

  /** The size of the window that it was trained on, which is the smallest object that it finds. */
  getOriginalWindowSize(): Size {
    return { ...this.#cascade.window };
  }

  /** Whether the file was in the format of `opencv_haartraining`. */
  isOldFormatCascade(): boolean {
    return this.#isOldFormat;
  }

  /** The objects in an 8-bit grey, BGR or BGRA image. */
  detectMultiScale(image: InputArray, options: CascadeDetectOptions = {}): Rect[] {
    return this.#detect('detectMultiScale', image, options).objects;
  }

  /** The objects, and how many hits support each. */
  detectMultiScale2(image: InputArray, options: CascadeDetectOptions = {}): CountedObjects {
    const { objects, scores } = this.#detect('detectMultiScale2', image, options);
    return { objects, numDetections: scores.map((hits) => hits.length) };
  }

  /** The objects and their scores, as OpenCV gives them with `outputRejectLevels`. */
  detectMultiScale3(image: InputArray, options: CascadeDetectOptions = {}): ScoredObjects {
    const { objects, scores } = this.#detect('detectMultiScale3', image, options);
    return {
      objects,
      rejectLevels: objects.map(() => this.#cascade.stages.rows),
      levelWeights: scores.map((hits) => hits.reduce((best, score) => Math.max(best, score))),
    };
  }

  #detect(method: string, input: InputArray, options: CascadeDetectOptions) {
    const fn = `CascadeClassifier.${method}`;
    const image = inputImage(fn, 'image', input, { depths: [CV_8U], channels: [1, 3, 4] });
    checkOptions(fn, options);
    const factor = checkNumber(fn, 'scaleFactor', options.scaleFactor ?? 1.1, LEAST_SCALE_FACTOR);
    const minNeighbors = checkInteger(fn, 'minNeighbors', options.minNeighbors ?? 3, 0);
    checkBits(fn, 'flags', options.flags ?? 0, FLAGS);
    const minSize = readSize(fn, 'minSize', options.minSize ?? [0, 0]);
    let maxSize = readSize(fn, 'maxSize', options.maxSize ?? [0, 0]);
    if (maxSize.width === 0 || maxSize.height === 0) {
      maxSize = image.size;
    } else if (maxSize.width < minSize.width || maxSize.height < minSize.height) {
      const accepted = `at least minSize (${minSize.width}×${minSize.height})`;
      throw argumentError(fn, 'maxSize', accepted, `${maxSize.width}×${maxSize.height}`);
    }

    const hasRoom = minSize.width <= image.cols && minSize.height <= image.rows;
    const { window } = this.#cascade;
    const scales = hasRoom ? scalesOf(window, image.size, factor, minSize, maxSize) : [];
    const { rects, scores } = scan(fn, this.#cascade, image, scales);
    const clusters = clustersOf(rects, minNeighbors, DETECTOR_EPS);
    return {
      objects: clusters.map(({ rect }) => clip(rect, image.size)),
      scores: clusters.map(({ members }) => members.map((i) => scores[i])),
    };
  }
}

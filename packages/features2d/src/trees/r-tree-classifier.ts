import {
  CV_8U,
  CV_32FC1,
  CvError,
  type FilePath,
  gemm,
  type InputArray,
  Mat,
  min,
  type Point,
  RNG,
} from '@cv/core';
import {
  argumentError,
  checkInteger,
  checkNumber,
  checkOptions,
  describe,
  fileError,
  fileSystem,
  inputImage,
  readPath,
  readPoint,
  roundHalfEven,
  writeFileWhole,
} from '@cv/core/internal';
import { toGrey } from '@cv/imgproc/internal';
import { PICTURE, withImage } from '../keypoints/input.js';
import { type Schema, settle } from '../parameters/configurable.js';
import { integer } from '../parameters/fields.js';
import { Forest } from './forest.js';
import {
  decodeModel,
  encodeModel,
  MAX_BITS,
  MAX_DEPTH,
  type Model,
  PATCH_SIZE,
} from './model-file.js';
import { checkBytes, checkViews, type Site, VIEW_FIELDS, type ViewOptions } from './views.js';

/** A place in an 8-bit image, which becomes one class of an {@link RTreeClassifier}. */
export interface BaseKeypoint extends Point {
  image: InputArray;
}

interface Settings extends ViewOptions {
  /** Default: 48. */
  numTrees?: number;
  /** Comparisons from the root of a tree to a leaf, up to 16. Default: 9. */
  depth?: number;
  /** Random views of each base keypoint. Default: 5000. */
  views?: number;
  /** The length of a signature, if there are more base keypoints than this. Default: 176. */
  reducedNumDim?: number;
  /** See {@link RTreeClassifier.setQuantization}. Default: 4. */
  numQuantBits?: number;
  /** Grey levels of noise in each view. Default: 5. */
  noiseRange?: number;
}

/** The options of {@link RTreeClassifier.train}. */
export interface RTreeTrainOptions extends Settings {
  /** Called as the views are learned. */
  onProgress?: (done: number, total: number) => void;
}

const SCHEMA: Schema<Settings> = {
  className: 'RTreeClassifier',
  storedNames: [],
  fields: {
    ...VIEW_FIELDS,
    numTrees: integer(48, 1),
    depth: integer(9, 1, MAX_DEPTH),
    views: integer(5000, 1, 2 ** 24),
    reducedNumDim: integer(176, 1),
    numQuantBits: integer(4, 1, MAX_BITS),
    noiseRange: integer(5, 0, 255),
  },
  check: checkViews,
};

/** The centre of the patch of whole pixels around a point, whose own pixel is at (16, 16). */
export function patchCentre({ x, y }: Point): Point {
  return { x: roundHalfEven(x) - 0.5, y: roundHalfEven(y) - 0.5 };
}

/**
 * Randomised trees that are trained once on a base set of keypoints, and then describe any 32×32 patch
 * by how much it resembles each of those (Calonder et al., 2008 and 2009).
 */
export class RTreeClassifier {
  #model: Model | undefined;
  #quantised: Mat | undefined;

  /** Learns the base keypoints, a few hundred as a rule, in place of anything learned before. */
  train(baseSet: readonly BaseKeypoint[], options: RTreeTrainOptions = {}): this {
    const fn = 'RTreeClassifier.train';
    checkOptions(fn, options);
    const settings = settle(fn, SCHEMA, options);
    const { onProgress } = options;
    if (onProgress !== undefined && typeof onProgress !== 'function') {
      throw argumentError(fn, 'onProgress', 'a function', describe(onProgress));
    }
    const sites = readBaseSet(fn, baseSet);
    const { numTrees, depth, reducedNumDim, numQuantBits: bits } = settings;
    checkBytes(fn, 4 * numTrees * 2 ** depth * sites.length, settings);
    const rng = new RNG(settings.seed);
    const forest = Forest.random(rng, PATCH_SIZE, numTrees, depth, 'trees');
    const posteriors = normalised(forest.count(fn, sites, rng, { ...settings, onProgress }));
    const table =
      reducedNumDim < sites.length
        ? gemm(posteriors, randomProjection(rng, sites.length, reducedNumDim))
        : posteriors;
    return this.#become({ forest, table, baseCount: sites.length, bits });
  }

  /** Values in a signature; 0 before training. */
  classes(): number {
    return this.#model?.table.cols ?? 0;
  }

  /** The number of base keypoints; 0 before training. */
  originalNumClasses(): number {
    return this.#model?.baseCount ?? 0;
  }

  /**
   * The signature of an 8-bit 32×32 patch. Unless it was reduced, it holds the probability of each base
   * keypoint. With `quantized` it is in bytes, from leaves of few bits.
   */
  getSignature(patch: InputArray, options?: { quantized?: false }): Float32Array;
  getSignature(patch: InputArray, options: { quantized: true }): Uint8Array;
  getSignature(patch: InputArray, options: { quantized?: boolean } = {}): ArrayLike<number> {
    const fn = 'RTreeClassifier.getSignature';
    checkOptions(fn, options);
    return this.#signatureOf(fn, patch, Boolean(options.quantized)).data;
  }

  /** The signature, with 0 for each value below `thresh`. */
  getSparseSignature(patch: InputArray, thresh: number): Float32Array {
    const fn = 'RTreeClassifier.getSparseSignature';
    checkNumber(fn, 'thresh', thresh);
    const { data } = this.#signatureOf(fn, patch, false);
    return Float32Array.from(data, (value) => (value < thresh ? 0 : value));
  }

  /** How many of `values` are farther than `tol` from 0. Default: 1e-10. */
  static countNonZeroElements(values: ArrayLike<number>, options: { tol?: number } = {}): number {
    const fn = 'RTreeClassifier.countNonZeroElements';
    checkOptions(fn, options);
    const tol = checkNumber(fn, 'tol', options.tol ?? 1e-10, 0);
    if (typeof values?.length !== 'number')
      throw argumentError(fn, 'values', 'a list', describe(values));
    return Array.from(values).filter((value) => Math.abs(value) > tol).length;
  }

  /** Sets the bits, from 1 to 8, that each value of a leaf keeps for signatures in bytes. */
  setQuantization(numQuantBits: number): this {
    const fn = 'RTreeClassifier.setQuantization';
    const bits = checkInteger(fn, 'numQuantBits', numQuantBits, 1, MAX_BITS);
    return this.#become({ ...this.#trained(fn), bits });
  }

  /** Becomes the classifier of a file, or of the bytes of one. */
  read(source: FilePath | Uint8Array): this {
    const fn = 'RTreeClassifier.read';
    if (source instanceof Uint8Array) return this.#become(decodeModel(fn, 'the data', source));
    const path = readPath(fn, 'source', source);
    try {
      return this.#become(decodeModel(fn, path, fileSystem(fn).readFileSync(path)));
    } catch (cause) {
      throw fileError(fn, 'read', path, cause);
    }
  }

  /** Saves it to a binary file. */
  write(path: FilePath): void {
    const fn = 'RTreeClassifier.write';
    const bytes = encodeModel(this.#trained(fn));
    writeFileWhole(fn, readPath(fn, 'path', path), (write) => write(bytes));
  }

  /** What {@link write} saves. */
  toBytes(): Uint8Array {
    return encodeModel(this.#trained('RTreeClassifier.toBytes'));
  }

  /** @internal A row for the patch at each centre. */
  signatures(fn: string, grey: Mat, centres: readonly Point[], quantized: boolean): Mat {
    const { forest, table, bits } = this.#trained(fn);
    if (!quantized) return forest.sum(fn, grey, centres, table, 1 / forest.trees);
    const top = 2 ** bits - 1;
    this.#quantised ??= quantise(table, top);
    return forest
      .sum(fn, grey, centres, this.#quantised, 255 / (top * forest.trees))
      .convertTo(CV_8U);
  }

  #signatureOf(fn: string, patch: InputArray, quantized: boolean): Mat {
    return withImage(fn, patch, null, ({ grey }) => {
      if (grey.rows !== PATCH_SIZE || grey.cols !== PATCH_SIZE) {
        throw argumentError(fn, 'patch', `${PATCH_SIZE}×${PATCH_SIZE}`, String(grey), 'BAD_SIZE');
      }
      return this.signatures(
        fn,
        grey,
        [patchCentre({ x: PATCH_SIZE / 2, y: PATCH_SIZE / 2 })],
        quantized,
      );
    });
  }

  #become(model: Model): this {
    this.#model = model;
    this.#quantised = undefined;
    return this;
  }

  #trained(fn: string): Model {
    if (this.#model) return this.#model;
    throw new CvError('BAD_STATE', `${fn}: the classifier has not been trained or read`);
  }
}

function readBaseSet(fn: string, baseSet: readonly BaseKeypoint[]): Site[] {
  if (!Array.isArray(baseSet) || baseSet.length === 0) {
    throw argumentError(fn, 'baseSet', 'a list of one or more { x, y, image }', describe(baseSet));
  }
  const greys = new Map<unknown, Mat>();
  return Array.from(baseSet, (item, i) => {
    const name = `baseSet[${i}]`;
    const point = readPoint(fn, name, item);
    const image =
      greys.get(item.image) ?? toGrey(fn, inputImage(fn, `${name}.image`, item.image, PICTURE));
    greys.set(item.image, image);
    if (point.x < 0 || point.y < 0 || point.x > image.cols || point.y > image.rows) {
      throw argumentError(fn, name, `inside its image (${image})`, describe(point));
    }
    return { image, centre: patchCentre(point) };
  });
}

/** Makes each row sum to 1, in place. A leaf that no view reached says nothing of any class. */
function normalised(counts: Mat): Mat {
  const { data, cols } = counts;
  for (let start = 0; start < data.length; start += cols) {
    let total = 0;
    for (let i = start; i < start + cols; i++) total += data[i];
    for (let i = start; i < start + cols; i++) data[i] = total > 0 ? data[i] / total : 1 / cols;
  }
  return counts;
}

/** Random signs, which keep the distances between sparse vectors. */
function randomProjection(rng: RNG, from: number, to: number): Mat {
  const projection = new Mat([from, to], CV_32FC1);
  const { data } = projection;
  for (let i = 0; i < data.length; i++) data[i] = (rng.next() >>> 31 ? 1 : -1) / Math.sqrt(to);
  return projection;
}

/** Maps the values from the 1st percentile to the 99th onto whole numbers from 0 to `top`. */
function quantise(table: Mat, top: number): Mat {
  const SAMPLES = 2 ** 16;
  const GOLDEN_RATIO = 0.6180339887498949;
  const { data } = table;
  const sample = Float32Array.from(
    { length: SAMPLES },
    (_, i) => data[Math.floor(((i * GOLDEN_RATIO) % 1) * data.length)],
  ).sort();
  const [low, high] = [0.01, 0.99].map((share) => sample[Math.floor(share * SAMPLES)]);
  const alpha = top / (high - low || 1);
  const levels = table.convertTo(CV_8U, { alpha, beta: -low * alpha });
  return min(levels, top, { dst: levels });
}

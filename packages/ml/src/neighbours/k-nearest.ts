import { CV_32F, CvError, type InputArray, Mat, NORM_L2SQR, vconcat } from '@cv/core';
import {
  allocate,
  argumentError,
  checkFlag,
  checkInteger,
  checkOptions,
  describe,
  nearestRows,
} from '@cv/core/internal';
import type { Fitted } from '../model/fitted.js';
import { UPDATE_MODEL } from '../model/flags.js';
import type { ModelFile } from '../model/model-file.js';
import type { UpdateOptions } from '../model/options.js';
import { StatModel } from '../model/stat-model.js';
import { requireEqualWeights, scalarResponses, type TrainingSet } from '../model/training-set.js';

/** The options of {@link KNearest}. */
export interface KNearestOptions {
  /** How many neighbours `predict` asks. Default: 10. */
  defaultK?: number;
  /** Whether they vote; if not, their responses are averaged. Default: true. */
  isClassifier?: boolean;
}

/** What {@link KNearest.findNearest} finds. Each matrix is CV_32F, with a row for each sample. */
export interface NearestNeighbours {
  /** The prediction for the first sample. */
  result: number;
  /** The predictions. */
  results: Mat;
  /** The response of each neighbour, nearest first; among equals, the earliest trained. */
  neighborResponses: Mat;
  /** Their squared distances. */
  dist: Mat;
}

/** The samples that it remembers, and a column of their responses, both CV_32F. */
interface Memory {
  samples: Mat;
  responses: Mat;
}

/** The commonest of `values`, and the least among equals. It sorts them. */
function mode(values: Float32Array): number {
  values.sort();
  let [best, longest] = [values[0], 0];
  for (let start = 0, end = 1; start < values.length; end++) {
    if (end < values.length && values[end] === values[start]) continue;
    if (end - start > longest) [best, longest] = [values[start], end - start];
    start = end;
  }
  return best;
}

const mean = (values: Float32Array): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** Predicts from the training samples that are nearest by Euclidean distance. The search is exact. */
export class KNearest extends StatModel<Memory, UpdateOptions> {
  readonly kind = 'KNearest';
  /** @hidden */
  protected override readonly measuresDistances = true;
  #settings: Readonly<Required<KNearestOptions>>;

  constructor(options: KNearestOptions = {}) {
    super();
    const fn = 'KNearest';
    checkOptions(fn, options);
    const { defaultK = 10, isClassifier = true } = options;
    if (typeof isClassifier !== 'boolean') {
      throw argumentError(fn, 'isClassifier', 'a boolean', describe(isClassifier));
    }
    this.#settings = { defaultK: checkInteger(fn, 'defaultK', defaultK, 1), isClassifier };
  }

  /** Its options, as given or as loaded. */
  get options(): Readonly<Required<KNearestOptions>> {
    return this.#settings;
  }

  /** The `k` neighbours of each sample, or all if there are fewer, and what they predict. */
  findNearest(samples: InputArray, k: number): NearestNeighbours {
    const fn = 'KNearest.findNearest';
    const rows = this.inputRows(fn, samples);
    return this.#search(fn, this.trained(fn), rows, checkInteger(fn, 'k', k, 1));
  }

  /** @hidden */
  protected fit(fn: string, set: TrainingSet, options: UpdateOptions): Memory {
    checkFlag(fn, 'flags', options.flags ?? 0, { 0: 0, UPDATE_MODEL });
    requireEqualWeights(fn, set);
    const responses = Mat.wrap(Float32Array.from(scalarResponses(fn, set)), [set.samples.rows, 1]);
    const known = this.stateToUpdate(fn, set, options);
    options.onProgress?.(1, 1);
    if (!known) return { samples: set.samples.clone(), responses };
    return {
      samples: vconcat([known.samples, set.samples]),
      responses: vconcat([known.responses, responses]),
    };
  }

  /** @hidden */
  protected apply(fn: string, memory: Memory, rows: Mat): Mat {
    return this.#search(fn, memory, rows, this.#settings.defaultK).results;
  }

  /** @hidden */
  protected classifies(): boolean {
    return this.#settings.isClassifier;
  }

  /** @hidden */
  protected write({ samples, responses }: Memory): object {
    const { defaultK, isClassifier } = this.#settings;
    return {
      format: 3,
      is_classifier: Number(isClassifier),
      default_k: defaultK,
      samples,
      responses,
    };
  }

  /** @hidden */
  protected read({ model }: ModelFile): Fitted<Memory> {
    const samples = model.get('samples').mat().convertTo(CV_32F);
    const values = Float32Array.from(model.get('responses').numbers(samples.rows));
    this.#settings = {
      defaultK: model.get('default_k').integer(1),
      isClassifier: model.get('is_classifier').integer() !== 0,
    };
    const state = { samples, responses: Mat.wrap(values, [samples.rows, 1]) };
    return { state, varCount: samples.cols, varIdx: undefined };
  }

  #search(fn: string, { samples, responses }: Memory, rows: Mat, most: number): NearestNeighbours {
    const k = Math.min(most, samples.rows);
    const results = allocate(fn, [rows.rows, 1], CV_32F);
    const neighborResponses = allocate(fn, [rows.rows, k], CV_32F);
    if (rows.rows === 0) {
      return { result: Number.NaN, results, neighborResponses, dist: neighborResponses.clone() };
    }
    const { indices, distances } = nearestRows(fn, rows, samples, null, NORM_L2SQR, k);
    const [found, known] = [indices.data, responses.data];
    const [predictions, answers] = [results.data, neighborResponses.data];
    const combine = this.#settings.isClassifier ? mode : mean;
    const ballot = new Float32Array(k);
    for (let y = 0; y < rows.rows; y++) {
      if (found[y * k + k - 1] < 0) {
        throw new CvError('BAD_ARGUMENT', `${fn}: the distances of sample ${y} overflow a float`);
      }
      for (let i = 0; i < k; i++) answers[y * k + i] = ballot[i] = known[found[y * k + i]];
      predictions[y] = combine(ballot);
    }
    return { result: predictions[0], results, neighborResponses, dist: distances };
  }
}

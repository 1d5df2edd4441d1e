import { CV_32F, CV_64F, type InputArray, Mat, RNG, transpose } from '@cv/core';
import {
  argumentError,
  checkInteger,
  checkNumber,
  checkOptions,
  inputImage,
} from '@cv/core/internal';
import { readDataSet } from '../tables/data-set.js';
import type { CSVOptions, CSVSource } from '../tables/options.js';
import {
  COL_SAMPLE,
  ROW_SAMPLE,
  type SampleLayout,
  VAR_CATEGORICAL,
  VAR_ORDERED,
} from './flags.js';
import {
  gather,
  indicesUpTo,
  inputSamples,
  inputSelection,
  inputVector,
  packedAs,
  requireComplete,
} from './samples.js';
import { inputSchema, type TableSchema } from './schema.js';
import type { TrainingSet } from './training-set.js';

/** A list of indices, or a mask: booleans, or a matrix or typed array of bytes. */
export type Selection = InputArray | readonly boolean[];

/** What may be said about samples, to {@link TrainData} or to a model's `train`. */
export interface SampleOptions {
  /** The variables to learn from. `predict` still takes them all. Default: all. */
  varIdx?: Selection | null;
  /** The samples to learn from. Default: all. */
  sampleIdx?: Selection | null;
  /** How much each sample counts, from 0 up. Default: all alike. */
  sampleWeights?: InputArray | null;
  /**
   * `VAR_ORDERED` or `VAR_CATEGORICAL` for each variable, and perhaps one more for the response. By
   * default variables are ordered, and the responses are class labels if they have an integer type
   * or are a plain list of whole numbers.
   */
  varType?: InputArray | null;
  /** Shaped like the samples, and not zero where a value is unknown. NaN says the same. */
  missing?: InputArray | null;
  /** The names of the columns and of their categories, which the model keeps. */
  schema?: TableSchema;
}

/** The options of {@link TrainData.setTrainTestSplitRatio}. */
export interface SplitOptions {
  /** Whether the parts are drawn at random; if not, the first samples train. Default: true. */
  shuffle?: boolean;
  /** Default: 0. */
  seed?: number;
}

/** Whether a model takes samples that have missing values. */
export interface Tolerance {
  acceptsMissing: boolean;
}

function inputResponses(fn: string, value: unknown, count: number, layout: SampleLayout): Mat {
  if (value === null) return new Mat([count, 0], CV_64F);
  let responses = packedAs(inputImage(fn, 'responses', value, { channels: [1] }), CV_64F);
  const given = String(responses);
  if (responses.total() === count && (responses.rows === 1 || responses.cols === 1)) {
    responses = responses.reshape(1, count);
  } else if (layout === COL_SAMPLE && responses.cols === count) {
    responses = transpose(responses);
  }
  if (responses.rows === count) return responses;
  throw argumentError(fn, 'responses', `one for each of ${count} samples`, given, 'BAD_SIZE');
}

function looksLikeLabels(value: unknown, responses: Mat): boolean {
  if (responses.cols !== 1) return false;
  if (Array.isArray(value)) return (responses.data as Float64Array).every(Number.isInteger);
  return inputImage('TrainData', 'responses', value).depth < CV_32F;
}

function inputTypes(fn: string, value: unknown, varCount: number, outputs: number): Uint8Array {
  const types = inputVector(fn, 'varType', value);
  if (![varCount, varCount + 1, varCount + outputs].includes(types.length)) {
    const accepted = `one for each of ${varCount} variables, and perhaps one for the response`;
    throw argumentError(fn, 'varType', accepted, `${types.length}`, 'BAD_SIZE');
  }
  const bad = types.find((type) => type !== VAR_ORDERED && type !== VAR_CATEGORICAL);
  if (bad === undefined) return Uint8Array.from(types);
  throw argumentError(fn, 'each varType', 'VAR_ORDERED or VAR_CATEGORICAL', `${bad}`);
}

function inputWeights(fn: string, value: unknown, count: number): Float64Array {
  const weights = inputVector(fn, 'sampleWeights', value, count);
  const bad = weights.find((weight) => !(weight >= 0 && weight < Infinity));
  if (bad === undefined) return weights;
  throw argumentError(fn, 'each of sampleWeights', 'finite and at least 0', `${bad}`);
}

const column = (values: Int32Array | Uint8Array): Mat =>
  Mat.wrap(values.slice(), [values.length, 1]);

/**
 * Samples with their responses, and perhaps a split into a part to train on and a part to test on.
 * It shares the memory of samples that are packed rows of CV_32F, and copies any others.
 */
export class TrainData {
  /** The names of the columns and of their categories, if they are known. */
  readonly schema: TableSchema | undefined;
  readonly #samples: Mat;
  readonly #responses: Mat;
  readonly #weights: Float64Array | undefined;
  /** For each variable, and last for the response. */
  readonly #types: Uint8Array;
  readonly #varIdx: Int32Array | undefined;
  readonly #sampleIdx: Int32Array | undefined;
  #trainIdx: Int32Array | undefined;
  #testIdx: Int32Array = new Int32Array(0);

  /** `responses` has a value, or a row of them, for each sample; null if nothing is to be predicted. */
  constructor(
    samples: InputArray,
    layout: SampleLayout,
    responses: InputArray | null,
    options?: SampleOptions,
  );
  /** @internal */
  constructor(
    samples: unknown,
    layout: unknown,
    responses: unknown,
    options: SampleOptions,
    fn: string,
  );
  constructor(
    samples: unknown,
    layout: unknown,
    responses: unknown,
    options: SampleOptions = {},
    fn = 'TrainData',
  ) {
    checkOptions(fn, options);
    const { varIdx, sampleIdx, sampleWeights, varType, missing, schema } = options;
    this.#samples = inputSamples(fn, samples, layout, missing);
    const { rows, cols } = this.#samples;
    this.#responses = inputResponses(fn, responses, rows, layout as SampleLayout);
    this.#weights = sampleWeights ? inputWeights(fn, sampleWeights, rows) : undefined;
    this.#types = new Uint8Array(cols + 1);
    this.#types[cols] = Number(looksLikeLabels(responses, this.#responses));
    if (varType) {
      this.#types.set(inputTypes(fn, varType, cols, this.#responses.cols).subarray(0, cols + 1));
    }
    const variables = new Set(inputSelection(fn, 'varIdx', varIdx, cols));
    const isSubset = variables.size > 0 && variables.size < cols;
    this.#varIdx = isSubset ? Int32Array.from(variables).sort() : undefined;
    this.#trainIdx = this.#sampleIdx = inputSelection(fn, 'sampleIdx', sampleIdx, rows);
    this.schema = schema === undefined ? undefined : inputSchema(fn, schema, cols);
  }

  /**
   * Reads a table with a row for each sample, from a file or its bytes. The separator, encoding,
   * decimal mark and header are found from the contents; a column of text becomes a categorical
   * variable. Where the file could mean two things, the error names the row and the column.
   */
  static loadFromCSV(source: CSVSource, options: CSVOptions = {}): TrainData {
    const fn = 'TrainData.loadFromCSV';
    const { samples, responses, ...rest } = readDataSet(fn, source, options);
    return new TrainData(samples, ROW_SAMPLE, responses, rest, fn);
  }

  /** The number of samples, less those that `sampleIdx` leaves out. */
  getNSamples(): number {
    return this.#sampleIdx?.length ?? this.#samples.rows;
  }

  /** The number of samples to train on. */
  getNTrainSamples(): number {
    return this.getNSamples() - this.getNTestSamples();
  }

  /** The number of samples that are held out; 0 before a split. */
  getNTestSamples(): number {
    return this.#testIdx.length;
  }

  /** The number of variables, less those that `varIdx` leaves out. */
  getNVars(): number {
    return this.#varIdx?.length ?? this.#samples.cols;
  }

  /** The number of variables. */
  getNAllVars(): number {
    return this.#samples.cols;
  }

  /** Every sample, as rows of CV_32F with NaN for what is missing. */
  getSamples(): Mat {
    return this.#samples;
  }

  /** Every response, as rows of CV_64F. */
  getResponses(): Mat {
    return this.#responses;
  }

  /** A column of CV_8U: the type of each variable, and last that of the response. */
  getVarType(): Mat {
    return column(this.#types);
  }

  /** A column of CV_32S: the rows of {@link getSamples} to train on. */
  getTrainSampleIdx(): Mat {
    return column(this.#trainIdx ?? indicesUpTo(this.#samples.rows));
  }

  /** A column of CV_32S: the rows of {@link getSamples} that are held out. */
  getTestSampleIdx(): Mat {
    return column(this.#testIdx);
  }

  /** The samples to train on, with all their variables. */
  getTrainSamples(): Mat {
    return gather('TrainData.getTrainSamples', this.#samples, this.#trainIdx);
  }

  /** The responses of {@link getTrainSamples}. */
  getTrainResponses(): Mat {
    return gather('TrainData.getTrainResponses', this.#responses, this.#trainIdx);
  }

  /** The samples that are held out, with all their variables. */
  getTestSamples(): Mat {
    return gather('TrainData.getTestSamples', this.#samples, this.#testIdx);
  }

  /** The responses of {@link getTestSamples}. */
  getTestResponses(): Mat {
    return gather('TrainData.getTestResponses', this.#responses, this.#testIdx);
  }

  /** Trains on `count` samples, and holds the others out. */
  setTrainTestSplit(count: number, options: SplitOptions = {}): this {
    const fn = 'TrainData.setTrainTestSplit';
    return this.#split(fn, checkInteger(fn, 'count', count, 1, this.getNSamples()), options);
  }

  /** Trains on the share `ratio` of the samples, though on one at least, and holds the others out. */
  setTrainTestSplitRatio(ratio: number, options: SplitOptions = {}): this {
    const fn = 'TrainData.setTrainTestSplitRatio';
    const count = Math.round(checkNumber(fn, 'ratio', ratio, 0, 1) * this.getNSamples());
    return this.#split(fn, Math.max(count, 1), options);
  }

  /**
   * @internal The part to train on or, with `test`, the held-out one if there is one. It has the
   * variables of `varIdx` unless `variables` names others.
   */
  part(
    fn: string,
    test: boolean,
    { acceptsMissing }: Tolerance,
    { varIdx }: Pick<TrainingSet, 'varIdx'> = { varIdx: this.#varIdx },
  ): TrainingSet {
    const rows = test && this.#testIdx.length > 0 ? this.#testIdx : this.#trainIdx;
    const samples = gather(fn, this.#samples, rows, varIdx);
    if (!acceptsMissing) requireComplete(fn, samples, rows, varIdx);
    const responses = gather(fn, this.#responses, rows);
    const values = responses.data;
    for (let i = 0; i < values.length; i++) {
      if (Number.isFinite(Math.fround(values[i]))) continue;
      const row = Math.floor(i / responses.cols);
      const name = `the response of sample ${rows?.[row] ?? row}`;
      throw argumentError(fn, name, 'finite as a float', `${values[i]}`);
    }
    const all = this.#weights;
    const weights = all && rows ? Float64Array.from(rows, (row) => all[row]) : all;
    if (weights?.every((weight) => weight === 0)) {
      throw argumentError(fn, 'sampleWeights', 'above 0 for some sample', 'only zeros');
    }
    const types = this.#types;
    const varCount = this.#samples.cols;
    const categorical = Uint8Array.from(varIdx ?? indicesUpTo(varCount), (index) => types[index]);
    const hasLabels = types[varCount] === VAR_CATEGORICAL;
    return { samples, responses, weights, categorical, hasLabels, varCount, varIdx };
  }

  #split(fn: string, count: number, options: SplitOptions): this {
    checkOptions(fn, options);
    const { shuffle = true, seed = 0 } = options;
    const order = this.#sampleIdx?.slice() ?? indicesUpTo(this.#samples.rows);
    const rng = new RNG(checkInteger(fn, 'seed', seed));
    for (let i = 0; shuffle && i < count; i++) {
      const other = rng.uniformInt(i, order.length);
      [order[i], order[other]] = [order[other], order[i]];
    }
    this.#trainIdx = order.subarray(0, count);
    this.#testIdx = order.subarray(count);
    return this;
  }
}

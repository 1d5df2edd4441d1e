import { CV_8U, CV_32F, CvError, type FilePath, type InputArray, Mat } from '@cv/core';
import {
  argumentError,
  checkFlag,
  checkOptions,
  describe,
  inputMat,
  onBehalfOf,
  readPath,
} from '@cv/core/internal';
import {
  type ReadOptions,
  type StorageFormat,
  stringifyStorage,
  writeStorage,
} from '@cv/persistence';
import { type Fitted, readExtras, type Variables, writeExtras } from './fitted.js';
import { RAW_OUTPUT, ROW_SAMPLE, type SampleLayout, UPDATE_MODEL } from './flags.js';
import {
  EXTRAS_KEY,
  MODEL_KINDS,
  type ModelFile,
  type ModelKind,
  type ModelSource,
  openModelFile,
} from './model-file.js';
import type {
  ModelError,
  NumericTrainOptions,
  PlainSample,
  PredictOptions,
  TrainOptions,
  UpdateOptions,
} from './options.js';
import { altersValues, planPreparation, prepareRows, prepareSet } from './preparation.js';
import { gather, inputSamples, isPlainSample, requireComplete } from './samples.js';
import type { TableSchema } from './schema.js';
import { type SampleOptions, TrainData } from './train-data.js';
import type { TrainingSet } from './training-set.js';

const LENIENT = { acceptsMissing: true };
const STORAGE_NAME = /\.(ya?ml|xml|json)(\.gz)?$/i;

/**
 * What all models have in common. A subclass says how its `State` is learned, applied, written and
 * read. A call that fails leaves the model as it was.
 *
 * `Train` and `Predict` are its options, and `One` is what it predicts for a plain sample.
 */
export abstract class StatModel<
  State = unknown,
  Train extends TrainOptions = TrainOptions,
  Predict extends PredictOptions = PredictOptions,
  One = number,
> {
  /** The name of its class, such as `"SVM"`. */
  abstract readonly kind: ModelKind;
  /** @internal Whether samples may have missing and infinite values. */
  readonly acceptsMissing: boolean = false;
  /** @hidden Whether a variable counts for more the larger its spread is. */
  protected readonly measuresDistances: boolean = false;
  #fitted: Fitted<State> | undefined;
  #schema: TableSchema | undefined;

  /** Reads a model that was saved here or by OpenCV. A file of another kind is refused. */
  static load<T extends { kind: ModelKind }>(
    this: new () => T,
    source: ModelSource,
    options: ReadOptions = {},
  ): T {
    const model = new this() as T & StatModel;
    const fn = `${model.kind}.load`;
    return model.restore(fn, openModelFile(fn, source, model.kind, options));
  }

  /** The names of the columns and of their categories, if the training data had them. */
  get schema(): TableSchema | undefined {
    return this.#schema;
  }

  /** Whether it has been trained or loaded. */
  isTrained(): boolean {
    return this.#fitted !== undefined;
  }

  /** The opposite of {@link isTrained}. */
  empty(): boolean {
    return !this.isTrained();
  }

  /** Whether it is trained, and predicts class labels. */
  isClassifier(): boolean {
    return this.#fitted !== undefined && this.classifies(this.#fitted.state);
  }

  /** How many values a sample has; 0 before training. */
  getVarCount(): number {
    return this.#fitted?.varCount ?? 0;
  }

  /** Whether it scales or encodes samples, as `prepare` may have it do. OpenCV would not. */
  transformsSamples(): boolean {
    const preparation = this.#fitted?.preparation;
    return preparation !== undefined && altersValues(preparation);
  }

  /** Forgets what it learned, and keeps its settings. */
  clear(): void {
    this.#fitted = this.#schema = undefined;
  }

  /** Learns from the training part of `data`, in place of what it knew. */
  train(data: TrainData, options?: Train): this;
  /** Learns a response for each sample, in place of what it knew. */
  train(
    samples: InputArray,
    layout: SampleLayout,
    responses: InputArray | null,
    options?: Train & SampleOptions,
  ): this;
  train(...args: unknown[]): this {
    const fn = `${this.kind}.train`;
    const { data, options } = this.trainArguments<Train>(fn, args);
    return this.learn(fn, data, options, (set) => this.fit(fn, set, options, data));
  }

  /** The prediction for one sample. */
  predict(sample: PlainSample, options?: Predict): One;
  /** The predictions for the rows of `samples`, as rows of CV_32F. */
  predict(samples: InputArray, options?: Predict): Mat;
  predict(samples: InputArray, options = {} as Predict): One | Mat {
    const fn = `${this.kind}.predict`;
    const rows = this.inputRows(fn, samples, options);
    checkFlag(fn, 'flags', options.flags ?? 0, { 0: 0, RAW_OUTPUT });
    const predictions = this.apply(fn, this.trained(fn), rows, options);
    if (!isPlainSample(samples)) return predictions;
    const values = predictions.data;
    return (values.length === 1 ? values[0] : Array.from(values)) as One;
  }

  /**
   * How wrong it is on the training part of `data` or, with `test`, on the held-out part. Data that
   * is not split counts whole. Samples count by their weights.
   */
  calcError(data: TrainData, test = false): ModelError {
    const fn = `${this.kind}.calcError`;
    const fitted = this.fitted(fn);
    const { samples, responses, weights } = this.comparableSet(fn, 'data', data, test, fitted);
    const predictions = this.apply(fn, fitted.state, samples, {} as Predict);
    const outputs = predictions.cols;
    if (responses.cols !== outputs) {
      const got = `${responses.cols}`;
      throw argumentError(fn, 'the responses', `${outputs} for each sample`, got, 'BAD_SIZE');
    }
    const [predicted, wanted] = [predictions.data, responses.data];
    const countsMistakes = this.isClassifier();
    let [sum, total] = [0, 0];
    for (let i = 0; i < wanted.length; i++) {
      const weight = weights?.[Math.floor(i / outputs)] ?? 1;
      const difference = predicted[i] - wanted[i];
      sum += weight * (countsMistakes ? 100 * Number(difference !== 0) : difference ** 2);
      total += weight;
    }
    return { error: sum / total, predictions };
  }

  /**
   * Writes the model as XML, JSON or YAML, by the extension and else as YAML; gzipped, if the name
   * ends in `.gz`. If it fails, an older file stays as it was.
   */
  save(path: FilePath): void {
    const fn = `${this.kind}.save`;
    const name = readPath(fn, 'path', path);
    const contents = this.#contents(fn);
    const options = STORAGE_NAME.test(name) ? {} : ({ format: 'yaml' } as const);
    onBehalfOf(fn, () => writeStorage(name, contents, options));
  }

  /** The bytes that {@link save} would write, by default in YAML. It works in browsers too. */
  toBytes(options: { format?: StorageFormat } = {}): Uint8Array {
    const fn = `${this.kind}.toBytes`;
    const contents = this.#contents(fn);
    return new TextEncoder().encode(onBehalfOf(fn, () => stringifyStorage(contents, options)));
  }

  /** @internal Becomes the model in `file`, which is of its kind. */
  restore(fn: string, file: ModelFile): this {
    return onBehalfOf(fn, () => {
      const { fitted, schema } = readExtras(file, this.read(file));
      return this.adopt(fitted, schema);
    });
  }

  /** @hidden Learns from `set`, which is the training part of `data`. */
  protected abstract fit(fn: string, set: TrainingSet, options: Train, data: TrainData): State;

  /** @hidden Gives a row of CV_32F for each of `rows`, which have the columns that `fit` saw. */
  protected abstract apply(fn: string, state: State, rows: Mat, options: Predict): Mat;

  /** @hidden */
  protected abstract classifies(state: State): boolean;

  /** @hidden The fields of its file, as `writeStorage` takes them. */
  protected abstract write(state: State, variables: Variables): object;

  /**
   * @hidden Reads its file, settings included. A layout that has no place for `varIdx` leaves it
   * undefined and counts only the columns that `fit` saw; the extras then supply both.
   */
  protected abstract read(file: ModelFile): Fitted<State>;

  /** @hidden Becomes what `fit` makes of the training part of `data`, prepared if `options` ask. */
  protected learn(
    fn: string,
    data: TrainData,
    options: NumericTrainOptions,
    fit: (set: TrainingSet) => State,
  ): this {
    const prepares = Boolean(options.prepare) && !this.acceptsMissing;
    const set = data.part(fn, false, prepares ? LENIENT : this);
    const preparation = prepares ? planPreparation(set, this.measuresDistances) : undefined;
    const state = fit(preparation ? prepareSet(fn, preparation, set) : set);
    return this.adopt({ ...set, state, preparation }, data.schema);
  }

  /** @hidden What to go on from, if `options` ask for an update and the model is trained. */
  protected stateToUpdate(fn: string, set: Variables, options: UpdateOptions): State | undefined {
    const fitted = this.#fitted;
    if (!fitted || !((options.flags ?? 0) & UPDATE_MODEL)) return undefined;
    if (fitted.preparation || options.prepare) {
      throw new CvError('BAD_ARGUMENT', `${fn}: an update cannot be combined with prepare`);
    }
    requireVarCount(fn, 'each sample', set.varCount, fitted.varCount);
    if (String(set.varIdx) === String(fitted.varIdx)) return fitted.state;
    throw argumentError(fn, 'varIdx', 'the same as before, for an update', `${set.varIdx}`);
  }

  /** @hidden */
  protected adopt(fitted: Fitted<State>, schema: TableSchema | undefined): this {
    const { state, varCount, varIdx, preparation } = fitted;
    this.#fitted = { state, varCount, varIdx, preparation };
    this.#schema = schema;
    return this;
  }

  /** @hidden */
  protected fitted(fn: string): Fitted<State> {
    if (this.#fitted) return this.#fitted;
    throw new CvError('BAD_STATE', `${fn}: the model is not trained; call train or load first`);
  }

  /** @hidden What it learned. */
  protected trained(fn: string): State {
    return this.fitted(fn).state;
  }

  /** @hidden Reads either form of `train`'s arguments. */
  protected trainArguments<Options extends TrainOptions>(
    fn: string,
    args: readonly unknown[],
  ): { data: TrainData; options: Options } {
    const [first, layout, responses] = args;
    const isData = first instanceof TrainData;
    const options = (args[isData ? 1 : 3] ?? {}) as Options & SampleOptions;
    checkOptions(fn, options);
    const { onProgress } = options;
    if (onProgress !== undefined && typeof onProgress !== 'function') {
      throw argumentError(fn, 'onProgress', 'a function', describe(onProgress));
    }
    return { data: isData ? first : new TrainData(first, layout, responses, options, fn), options };
  }

  /** @hidden Reads one plain sample, or rows of them, and keeps the columns that `fit` saw. */
  protected inputRows(fn: string, samples: unknown, options: PredictOptions = {}): Mat {
    const { varCount, varIdx, preparation } = this.fitted(fn);
    checkOptions(fn, options);
    const isPlain = isPlainSample(samples);
    const read = (name: string, value: unknown, type: number): Mat => {
      const mat = inputMat(fn, name, value, isPlain ? type : undefined);
      return isPlain && !mat.empty() ? mat.reshape(1, 1) : mat;
    };
    const mat = read('samples', samples, CV_32F);
    const width = preparation?.features.length ?? varIdx?.length ?? varCount;
    if (mat.rows === 0 && !isPlain) return new Mat([0, width], CV_32F);
    const missing = options.missing && read('missing', options.missing, CV_8U);
    const all = inputSamples(fn, mat, ROW_SAMPLE, missing);
    requireVarCount(fn, 'each sample', all.cols, varCount);
    const rows = gather(fn, all, undefined, varIdx);
    if (preparation) return prepareRows(fn, preparation, rows);
    if (!this.acceptsMissing) requireComplete(fn, rows, undefined, varIdx);
    return rows;
  }

  /** @hidden A part of `data`, with the columns of `variables`. */
  protected comparableSet(
    fn: string,
    name: string,
    data: unknown,
    test: boolean,
    variables: Omit<Fitted<State>, 'state'>,
  ): TrainingSet {
    if (!(data instanceof TrainData)) throw argumentError(fn, name, 'a TrainData', describe(data));
    if (typeof test !== 'boolean') throw argumentError(fn, 'test', 'a boolean', describe(test));
    requireVarCount(fn, `each sample of ${name}`, data.getNAllVars(), variables.varCount);
    const { preparation } = variables;
    if (!preparation) return data.part(fn, test, this, variables);
    return prepareSet(fn, preparation, data.part(fn, test, LENIENT, variables));
  }

  #contents(fn: string): object {
    const fitted = this.fitted(fn);
    const { state, preparation } = fitted;
    const seen = preparation && { varCount: preparation.features.length, varIdx: undefined };
    return {
      [MODEL_KINDS[this.kind].key]: this.write(state, seen ?? fitted),
      [EXTRAS_KEY]: writeExtras(fitted, this.#schema),
    };
  }
}

function requireVarCount(fn: string, name: string, count: number, wanted: number): void {
  if (count === wanted) return;
  throw argumentError(fn, name, `of ${wanted} variables, as in training`, `${count}`, 'BAD_SIZE');
}

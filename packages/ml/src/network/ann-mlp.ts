import { CV_64F, CvError, checkRange, Mat, RNG } from '@cv/core';
import { allocate, argumentError, checkBits, checkInteger, withScope } from '@cv/core/internal';
import type { Fitted } from '../model/fitted.js';
import { RAW_OUTPUT, type TrainFlags, UPDATE_MODEL } from '../model/flags.js';
import type { ModelFile } from '../model/model-file.js';
import type { PredictOptions, UpdateOptions } from '../model/options.js';
import { StatModel } from '../model/stat-model.js';
import { classesOf, type TrainingSet } from '../model/training-set.js';
import { readNetwork, readSettings, writeNetwork } from './file.js';
import { scaleColumnsKernel } from './kernels.js';
import { layersOf, type Network, respond, strongestLabels } from './network.js';
import {
  ACTIVATIONS,
  type ActivationFunction,
  type ANN_MLPOptions,
  type ANN_MLPSettings,
  inputSettings,
  METHODS,
  type TrainingMethod,
} from './settings.js';
import { invertScale, randomWeights, rangeScale, standardScale, unitScale } from './start.js';
import { backpropagation, type Lesson, resilientPropagation } from './training.js';

function scaled(fn: string, mat: Mat, scale: Mat): Mat {
  const result = allocate(fn, mat.shape, CV_64F);
  scaleColumnsKernel.run([mat, scale, result]);
  return result;
}

/** A row for each label of `set`, with 1 in the column of its class and 0 in the others. */
function oneHot(fn: string, set: TrainingSet, labels: Int32Array): Mat {
  const rows = Mat.zeros([set.samples.rows, labels.length], CV_64F);
  const columns = new Map(Array.from(labels, (label, column) => [label, column]));
  const values = rows.data;
  set.responses.data.forEach((label, y) => {
    const column = columns.get(label);
    if (column === undefined) throw argumentError(fn, 'each label', 'a known class', `${label}`);
    values[y * labels.length + column] = 1;
  });
  return rows;
}

function withMeanOfOne(weights: Float64Array): Float64Array {
  const mean = weights.reduce((sum, weight) => sum + weight, 0) / weights.length;
  return weights.map((weight) => weight / mean);
}

/**
 * A multi-layer perceptron. It learns a row of responses for each sample, one for each output
 * neuron. Given one class label in their place, with an output for each class, it is a classifier:
 * `predict` then gives labels, and the outputs under `RAW_OUTPUT`.
 *
 * ```ts
 * const network = new ANN_MLP({ layerSizes: [2, 8, 1] }).train(samples, ROW_SAMPLE, responses);
 * ```
 */
export class ANN_MLP extends StatModel<Network, UpdateOptions, PredictOptions, number | number[]> {
  /** x */
  static readonly IDENTITY: ActivationFunction = ACTIVATIONS.IDENTITY;
  /** β tanh(α x / 2) */
  static readonly SIGMOID_SYM: ActivationFunction = ACTIVATIONS.SIGMOID_SYM;
  /** β exp(−α² x²) */
  static readonly GAUSSIAN: ActivationFunction = ACTIVATIONS.GAUSSIAN;
  /** max(x, 0) */
  static readonly RELU: ActivationFunction = ACTIVATIONS.RELU;
  /** x, or α x below zero. */
  static readonly LEAKYRELU: ActivationFunction = ACTIVATIONS.LEAKYRELU;

  /** Corrects the weights after each sample, in a random order. */
  static readonly BACKPROP: TrainingMethod = METHODS.BACKPROP;
  /** Corrects them after each pass over all samples, by steps that adapt for each weight. */
  static readonly RPROP: TrainingMethod = METHODS.RPROP;

  /** A flag of `train`: goes on from the present weights and scales. */
  static readonly UPDATE_WEIGHTS: TrainFlags = UPDATE_MODEL;
  /** A flag of `train`: does not standardise the inputs. */
  static readonly NO_INPUT_SCALE: TrainFlags = 2;
  /** A flag of `train`: does not map the responses onto the activation's range. */
  static readonly NO_OUTPUT_SCALE: TrainFlags = 4;

  readonly kind = 'ANN_MLP';
  #settings: ANN_MLPSettings;

  constructor(options: ANN_MLPOptions = {}) {
    super();
    this.#settings = inputSettings('ANN_MLP', options);
  }

  /** Its options, as given or as loaded. */
  get options(): ANN_MLPSettings {
    return this.#settings;
  }

  /**
   * A copy of the weights into a layer, as CV_64F: a row for each input, and a last one of biases.
   * Index 0 gives the inputs' scale, the number of layers gives the outputs', and one more gives its
   * inverse, each as a row with a factor and a shift for each neuron.
   */
  getWeights(layerIdx: number): Mat {
    const fn = 'ANN_MLP.getWeights';
    const { weights, inputScale, outputScale, inverseScale } = this.trained(fn);
    const layers = layersOf(weights, this.#settings.layerSizes).map(({ whole }) => whole);
    const all = [inputScale, ...layers, outputScale, inverseScale];
    return all[checkInteger(fn, 'layerIdx', layerIdx, 0, all.length - 1)].clone();
  }

  /** @hidden */
  protected fit(fn: string, set: TrainingSet, options: UpdateOptions): Network {
    const { UPDATE_WEIGHTS, NO_INPUT_SCALE, NO_OUTPUT_SCALE } = ANN_MLP;
    const family = { UPDATE_WEIGHTS, NO_INPUT_SCALE, NO_OUTPUT_SCALE };
    const flags = checkBits(fn, 'flags', options.flags ?? 0, family);
    const known = this.stateToUpdate(fn, set, options);
    const { samples } = set;
    const settings = this.#settingsFor(fn, samples, options);
    const { responses, labels } = this.#responsesOf(fn, set, known);

    const rng = new RNG(settings.seed);
    const inputScale =
      known?.inputScale ??
      (flags & NO_INPUT_SCALE ? unitScale(samples.cols) : standardScale(samples));
    const inverseScale =
      known?.inverseScale ??
      (flags & NO_OUTPUT_SCALE ? unitScale(responses.cols) : rangeScale(settings, responses));
    const weights = known?.weights.clone() ?? randomWeights(settings, rng);
    const [inputs, targets] = [
      scaled(fn, samples, inputScale),
      scaled(fn, responses, inverseScale),
    ];
    const sampleWeights = set.weights && withMeanOfOne(set.weights);
    teach({ fn, settings, inputs, targets, sampleWeights, weights, rng }, options);

    this.#settings = settings;
    const outputScale = known?.outputScale ?? invertScale(inverseScale);
    return { weights, inputScale, outputScale, inverseScale, labels };
  }

  /** @hidden */
  protected apply(fn: string, network: Network, rows: Mat, { flags }: PredictOptions): Mat {
    const responses = respond(fn, this.#settings, network, rows);
    const { labels } = network;
    return labels && flags !== RAW_OUTPUT ? strongestLabels(responses, labels) : responses;
  }

  /** @hidden */
  protected classifies({ labels }: Network): boolean {
    return labels !== undefined;
  }

  /** @hidden */
  protected write(network: Network): object {
    return writeNetwork(this.#settings, network);
  }

  /** @hidden */
  protected read({ model }: ModelFile): Fitted<Network> {
    this.#settings = readSettings(model);
    const sizes = this.#settings.layerSizes;
    return { state: readNetwork(model, sizes), varCount: sizes[0], varIdx: undefined };
  }

  /** With `prepare`, the input layer takes the size of the prepared samples. */
  #settingsFor(fn: string, samples: Mat, { prepare }: UpdateOptions): ANN_MLPSettings {
    const [inputs, ...others] = this.#settings.layerSizes;
    if (inputs === undefined) {
      throw new CvError('BAD_STATE', `${fn}: the network needs the option layerSizes`);
    }
    if (inputs !== samples.cols && !prepare) {
      const accepted = `of ${inputs} variables, like the first layer`;
      throw argumentError(fn, 'each sample', accepted, `${samples.cols}`, 'BAD_SIZE');
    }
    return { ...this.#settings, layerSizes: [samples.cols, ...others] };
  }

  #responsesOf(fn: string, set: TrainingSet, known: Network | undefined) {
    const outputs = this.#settings.layerSizes.at(-1);
    const { responses, hasLabels } = set;
    if (responses.cols === outputs) return { responses, labels: known?.labels };
    const labels =
      hasLabels && responses.cols === 1 && (known?.labels ?? classesOf(fn, set).labels);
    if (labels && labels.length === outputs) return { responses: oneHot(fn, set, labels), labels };
    const accepted = `${outputs} for each sample, like the last layer, or labels of ${outputs} classes`;
    const got = labels ? `${labels.length} classes` : `${responses.cols} for each`;
    throw argumentError(fn, 'responses', accepted, got, 'BAD_SIZE');
  }
}

function teach(lesson: Lesson, { onProgress }: UpdateOptions): void {
  const { fn, settings, inputs, targets, weights } = lesson;
  const { maxCount, epsilon } = settings.termCriteria;
  const method = settings.trainMethod === METHODS.RPROP ? resilientPropagation : backpropagation;
  withScope(fn, (scope) => {
    for (const mat of [inputs, targets, weights]) scope.keep(mat);
    const pass = method(lesson, scope);
    for (let done = 1, previous = Infinity; done <= maxCount; done++) {
      const error = pass();
      onProgress?.(done, maxCount);
      if (!(Math.abs(previous - error) >= epsilon)) break;
      previous = error;
    }
  });
  if (checkRange(weights, { minVal: -(2 ** 127), maxVal: 2 ** 127 }).valid) return;
  throw new CvError('BAD_ARGUMENT', `${fn}: the weights overflowed; lower backpropWeightScale`);
}

import type { Flag, InputArray, TermCriteria, TermCriteriaLike } from '@cv/core';
import {
  argumentError,
  checkFlag,
  checkInteger,
  checkNumber,
  checkOptions,
  checkPositive,
} from '@cv/core/internal';
import { inputCriteria, stopAt } from '../model/criteria.js';
import { inputVector } from '../model/samples.js';

/** What a neuron makes of its weighted sum: `ANN_MLP.SIGMOID_SYM` and its kin. */
export type ActivationFunction = Flag<'ActivationFunction'>;
/** `ANN_MLP.BACKPROP` or `ANN_MLP.RPROP`. */
export type TrainingMethod = Flag<'TrainingMethod'>;

export const ACTIVATIONS = { IDENTITY: 0, SIGMOID_SYM: 1, GAUSSIAN: 2, RELU: 3, LEAKYRELU: 4 };
export const METHODS = { BACKPROP: 0, RPROP: 1 };

/** The options of {@link ANN_MLP}. */
export interface ANN_MLPOptions {
  /** The number of neurons in each layer, from the inputs to the outputs. Training needs it. */
  layerSizes?: InputArray;
  /** The function of every neuron, the outputs included. Default: `ANN_MLP.SIGMOID_SYM`. */
  activationFunction?: ActivationFunction;
  /** Its α. Default, also for 0: ⅔ for `SIGMOID_SYM`, 0.01 for `LEAKYRELU`, and else 1. */
  param1?: number;
  /** Its β. Default, also for 0: 1.7159 for `SIGMOID_SYM`, and else 1. */
  param2?: number;
  /** Default: `ANN_MLP.RPROP`. */
  trainMethod?: TrainingMethod;
  /** The most passes over the samples, and the least change in the error. Default: 1000 and 1e-7. */
  termCriteria?: TermCriteriaLike;
  /** The learning rate of `BACKPROP`. Default: 0.1. */
  backpropWeightScale?: number;
  /** How much of its last change to a weight `BACKPROP` makes again. Default: 0.1. */
  backpropMomentumScale?: number;
  /** The first step of `RPROP`. Default: 0.1. */
  rpropDW0?: number;
  /** The factor on a step that keeps its direction. Default: 1.2. */
  rpropDWPlus?: number;
  /** The factor on a step that turns round. Default: 0.5. */
  rpropDWMinus?: number;
  /** The least step. Default: 2⁻²³. */
  rpropDWMin?: number;
  /** The greatest step. Default: 50. */
  rpropDWMax?: number;
  /** Decides the first weights, and the order in which `BACKPROP` takes samples. Default: 0. */
  seed?: number;
}

/** Every option of {@link ANN_MLP}, with its value. */
export interface ANN_MLPSettings extends Readonly<Required<ANN_MLPOptions>> {
  readonly layerSizes: readonly number[];
  readonly termCriteria: TermCriteria;
}

export const DEFAULT_CRITERIA = /* @__PURE__ */ stopAt(1000, 1e-7);
const MAX_WEIGHTS = 2 ** 27;

export function weightCount(sizes: readonly number[]): number {
  return sizes.slice(1).reduce((count, size, i) => count + (sizes[i] + 1) * size, 0);
}

function inputSizes(fn: string, value: unknown): number[] {
  const sizes = [...inputVector(fn, 'layerSizes', value)];
  if (sizes.length < 2) throw argumentError(fn, 'layerSizes', 'two or more', 'one', 'BAD_SIZE');
  for (const size of sizes) checkInteger(fn, 'each of layerSizes', size, 1);
  if (weightCount(sizes) <= MAX_WEIGHTS) return sizes;
  const accepted = `of at most ${MAX_WEIGHTS} weights`;
  throw argumentError(fn, 'the network', accepted, `${weightCount(sizes)}`, 'LIMIT_EXCEEDED');
}

/** α and β, with the activation's defaults in place of zeros. */
export function activationParameters(activation: number, param1: number, param2: number) {
  const isSigmoid = activation === ACTIVATIONS.SIGMOID_SYM;
  const leak = activation === ACTIVATIONS.LEAKYRELU ? 0.01 : 1;
  return {
    param1: param1 || (isSigmoid ? 2 / 3 : leak),
    param2: param2 || (isSigmoid ? 1.7159 : 1),
  };
}

export function inputSettings(fn: string, options: ANN_MLPOptions): ANN_MLPSettings {
  checkOptions(fn, options);
  const { layerSizes, activationFunction = ACTIVATIONS.SIGMOID_SYM } = options;
  const number = (name: keyof ANN_MLPOptions, fallback: number, min?: number, max?: number) =>
    checkNumber(fn, name, options[name] ?? fallback, min, max);
  const positive = (name: keyof ANN_MLPOptions, fallback: number) =>
    checkPositive(fn, name, options[name] ?? fallback);
  return {
    layerSizes: layerSizes === undefined ? [] : inputSizes(fn, layerSizes),
    activationFunction: checkFlag(fn, 'activationFunction', activationFunction, ACTIVATIONS),
    ...activationParameters(activationFunction, number('param1', 0), number('param2', 0)),
    trainMethod: checkFlag(fn, 'trainMethod', options.trainMethod ?? METHODS.RPROP, METHODS),
    termCriteria: inputCriteria(fn, options.termCriteria, DEFAULT_CRITERIA),
    backpropWeightScale: positive('backpropWeightScale', 0.1),
    backpropMomentumScale: number('backpropMomentumScale', 0.1, 0, 1),
    rpropDW0: positive('rpropDW0', 0.1),
    rpropDWPlus: number('rpropDWPlus', 1.2, 1),
    rpropDWMinus: number('rpropDWMinus', 0.5, 0, 1),
    rpropDWMin: number('rpropDWMin', 2 ** -23, 0),
    rpropDWMax: positive('rpropDWMax', 50),
    seed: checkInteger(fn, 'seed', options.seed ?? 0),
  };
}

/** The activation, as the kernels take it. */
export function activationOf({ activationFunction, param1, param2 }: ANN_MLPSettings): number[] {
  return [activationFunction, param1, param2];
}

/** The range of a neuron's output onto which the responses are mapped. */
export function responseRange({ activationFunction }: ANN_MLPSettings): [number, number] {
  if (activationFunction === ACTIVATIONS.GAUSSIAN) return [0.05, 1];
  return activationFunction >= ACTIVATIONS.RELU ? [0.05, 0.95] : [-0.95, 0.95];
}

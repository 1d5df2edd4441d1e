import { CV_32F, type Flag, type InputArray, Mat } from '@cv/core';
import { argumentError, checkInteger } from '@cv/core/internal';
import type { Fitted } from '../model/fitted.js';
import { RAW_OUTPUT, type SampleLayout } from '../model/flags.js';
import type { ModelFile } from '../model/model-file.js';
import type { NumericTrainOptions, PredictOptions } from '../model/options.js';
import { StatModel } from '../model/stat-model.js';
import type { SampleOptions, TrainData } from '../model/train-data.js';
import { requireEqualWeights, type TrainingSet } from '../model/training-set.js';
import { readMachine, writeMachine } from './file.js';
import { fitMachine, resolveGamma } from './fit.js';
import type { Machine } from './machine.js';
import { AXES, type ParamGrid, searchParameters, type TrainAutoOptions } from './search.js';
import {
  inputSettings,
  KERNELS,
  type SVMKernelType,
  type SVMOptions,
  type SVMSettings,
  type SVMType,
  TYPES,
} from './settings.js';

/** A parameter that {@link SVM.trainAuto} searches for: `SVM.C` and its kin. */
export type SVMParameter = Flag<'SVMParameter'>;

/** Σ alpha[i] × K(sample, supportVectors[svidx[i]]) − rho. */
export interface DecisionFunction {
  rho: number;
  /** A row of CV_64F. */
  alpha: Mat;
  /** A row of CV_32S. */
  svidx: Mat;
}

/**
 * A support vector machine, for classes, regression or outliers. Several classes are told apart by
 * a vote among all their pairs.
 *
 * ```ts
 * const svm = new SVM({ C: 10, gamma: 0.03 }).train(samples, ROW_SAMPLE, labels);
 * ```
 */
export class SVM extends StatModel<Machine, NumericTrainOptions> {
  /** Classifies, with `C` as the cost of a sample within the margin. */
  static readonly C_SVC: SVMType = TYPES.C_SVC;
  /** Classifies, with at most the share `nu` of the samples within the margin. */
  static readonly NU_SVC: SVMType = TYPES.NU_SVC;
  /** Predicts 1 for samples like those it was trained on, and 0 for outliers. */
  static readonly ONE_CLASS: SVMType = TYPES.ONE_CLASS;
  /** Regression in which errors up to `p` cost nothing. */
  static readonly EPS_SVR: SVMType = TYPES.EPS_SVR;
  /** Regression in which `nu` decides how large such errors are. */
  static readonly NU_SVR: SVMType = TYPES.NU_SVR;

  /** x · y */
  static readonly LINEAR: SVMKernelType = KERNELS.LINEAR;
  /** (gamma x · y + coef0) ^ degree */
  static readonly POLY: SVMKernelType = KERNELS.POLY;
  /** exp(−gamma ‖x − y‖²) */
  static readonly RBF: SVMKernelType = KERNELS.RBF;
  /** tanh(gamma x · y + coef0) */
  static readonly SIGMOID: SVMKernelType = KERNELS.SIGMOID;
  /** exp(−gamma Σ (x − y)² / (x + y)), for histograms. */
  static readonly CHI2: SVMKernelType = KERNELS.CHI2;
  /** Σ min(x, y), for histograms. */
  static readonly INTER: SVMKernelType = KERNELS.INTER;

  /** Names `C` to {@link getDefaultGrid}. */
  static readonly C: SVMParameter = 0;
  /** Names `gamma`. */
  static readonly GAMMA: SVMParameter = 1;
  /** Names `p`. */
  static readonly P: SVMParameter = 2;
  /** Names `nu`. */
  static readonly NU: SVMParameter = 3;
  /** Names `coef0`. */
  static readonly COEF: SVMParameter = 4;
  /** Names `degree`. */
  static readonly DEGREE: SVMParameter = 5;

  readonly kind = 'SVM';
  /** @hidden */
  protected override readonly measuresDistances = true;
  #settings: SVMSettings;

  constructor(options: SVMOptions = {}) {
    super();
    this.#settings = inputSettings('SVM', options);
  }

  /** The values that {@link trainAuto} tries for a parameter unless it is given others. */
  static getDefaultGrid(paramId: SVMParameter): ParamGrid {
    const index = checkInteger('SVM.getDefaultGrid', 'paramId', paramId, 0, AXES.length - 1);
    const [minVal, maxVal, logStep] = AXES[index].grid;
    return { minVal, maxVal, logStep };
  }

  /** Its options: as given, as loaded, or as {@link trainAuto} chose them. */
  get options(): SVMSettings {
    return this.#settings;
  }

  /**
   * Trains with the parameters that do best in cross-validation, and keeps them in
   * {@link options}. `ONE_CLASS` has no score to go by, and is trained as it is.
   */
  trainAuto(data: TrainData, options?: TrainAutoOptions): this;
  trainAuto(
    samples: InputArray,
    layout: SampleLayout,
    responses: InputArray | null,
    options?: TrainAutoOptions & SampleOptions,
  ): this;
  trainAuto(...args: unknown[]): this {
    const fn = 'SVM.trainAuto';
    const { data, options } = this.trainArguments<TrainAutoOptions>(fn, args);
    this.learn(fn, data, options, (set) => {
      if (this.#settings.type === TYPES.ONE_CLASS) return this.fit(fn, set, options);
      requireEqualWeights(fn, set);
      const base = resolveGamma(this.#settings, set.samples);
      return fitMachine(fn, searchParameters(fn, base, set, options), set);
    });
    this.#settings = this.trained(fn).parameters;
    return this;
  }

  /** Rows of CV_32F. A linear machine has just one for each decision function: the plane's normal. */
  getSupportVectors(): Mat {
    return this.trained('SVM.getSupportVectors').vectors.clone();
  }

  /** The samples that a linear machine's normals are made of. For any other, no rows. */
  getUncompressedSupportVectors(): Mat {
    const { uncompressed, vectors } = this.trained('SVM.getUncompressedSupportVectors');
    return uncompressed?.clone() ?? new Mat([0, vectors.cols], CV_32F);
  }

  /**
   * A classifier has one for each pair of classes, in the order (0, 1), (0, 2) … (1, 2) …, which is
   * positive for the first of the two. Any other machine has just one.
   */
  getDecisionFunction(i: number): DecisionFunction {
    const fn = 'SVM.getDecisionFunction';
    const machine = this.trained(fn);
    checkInteger(fn, 'i', i, 0, machine.decisionCount - 1);
    const { rho, alphas, indices } = machine.decision(i);
    const shape = [1, alphas.length];
    return { rho, alpha: Mat.wrap(alphas, shape), svidx: Mat.wrap(indices, shape) };
  }

  /** @hidden */
  protected fit(fn: string, set: TrainingSet, options: NumericTrainOptions): Machine {
    requireEqualWeights(fn, set);
    return fitMachine(fn, resolveGamma(this.#settings, set.samples), set, options.onProgress);
  }

  /** @hidden */
  protected apply(fn: string, machine: Machine, rows: Mat, { flags }: PredictOptions): Mat {
    const raw = flags === RAW_OUTPUT;
    if (!raw || machine.decisionCount === 1) return machine.predict(fn, rows, raw);
    throw argumentError(fn, 'flags', '0 for more than two classes', 'RAW_OUTPUT');
  }

  /** @hidden */
  protected classifies({ parameters }: Machine): boolean {
    return parameters.type <= TYPES.ONE_CLASS;
  }

  /** @hidden */
  protected write(machine: Machine): object {
    return writeMachine(machine);
  }

  /** @hidden */
  protected read({ model }: ModelFile): Fitted<Machine> {
    const fitted = readMachine(model);
    this.#settings = fitted.state.parameters;
    return fitted;
  }
}

import {
  CV_64F,
  checkRange,
  type InputArray,
  Mat,
  sum,
  type TermCriteria,
  type TermCriteriaLike,
} from '@cv/core';
import {
  argumentError,
  checkFlag,
  checkInteger,
  checkOptions,
  inputImage,
  withScope,
} from '@cv/core/internal';
import { inputCriteria, readCriteria, stopAt, writeCriteria } from '../model/criteria.js';
import { nameOf, readLabels } from '../model/fields.js';
import type { Fitted } from '../model/fitted.js';
import type { ModelFile } from '../model/model-file.js';
import type { NumericTrainOptions, PlainSample, TrainOptions } from '../model/options.js';
import { packedAs } from '../model/samples.js';
import { StatModel } from '../model/stat-model.js';
import { classesOf, requireEqualWeights, type TrainingSet } from '../model/training-set.js';
import { evaluate } from './distributions.js';
import {
  COVARIANCES,
  type CovarianceType,
  covariancesOf,
  expect,
  type Mixture,
  maximise,
  mixtureOf,
  type Responsibilities,
  spreadsOf,
} from './mixture.js';
import {
  type InitialMixture,
  startByKmeans,
  startFromClasses,
  startFromMeans,
  startFromProbs,
  type Task,
} from './starts.js';

/** The options of {@link EM}. */
export interface EMOptions {
  /** Default: 5. */
  clustersNumber?: number;
  /** Default: `EM.COV_MAT_DIAGONAL`. */
  covarianceMatrixType?: CovarianceType;
  /** The most steps, and the least relative gain in log-likelihood. Default: 100 and 1e-6. */
  termCriteria?: TermCriteriaLike;
  /** Decides the k-means clusters that it starts from. Default: 0. */
  seed?: number;
}

/** Every option of {@link EM}, with its value. */
export interface EMSettings extends Readonly<Required<EMOptions>> {
  readonly termCriteria: TermCriteria;
}

/** The options of {@link EM.train}. */
export interface EMTrainOptions extends NumericTrainOptions {
  /**
   * Starts with a cluster for each class of the responses, in place of k-means. `predict` then
   * gives that class's label for a cluster. Default: false.
   */
  fromLabels?: boolean;
}

/** What {@link EM.trainEM} finds for the training samples. */
export interface Clustering extends Responsibilities {
  /** Always true: a failure throws. */
  success: boolean;
}

/** What {@link EM.predict2} finds for one sample. */
export interface ClusterPrediction {
  /** The logarithm of the mixture's density. */
  logLikelihood: number;
  /** The likeliest cluster. */
  label: number;
  /** A row of CV_64F: the probability of each cluster. */
  probs: Mat;
}

const DEFAULT_CRITERIA = /* @__PURE__ */ stopAt(100, 1e-6);

/**
 * Fits a mixture of normal distributions to samples by expectation maximisation. It needs no
 * responses, and `predict` gives the likeliest cluster.
 */
export class EM extends StatModel<Mixture, EMTrainOptions> {
  /** A cluster has one variance. */
  static readonly COV_MAT_SPHERICAL: CovarianceType = COVARIANCES.spherical;
  /** A cluster has a variance for each variable. */
  static readonly COV_MAT_DIAGONAL: CovarianceType = COVARIANCES.diagonal;
  /** A cluster has a full covariance matrix. */
  static readonly COV_MAT_GENERIC: CovarianceType = COVARIANCES.generic;
  /** The same as {@link COV_MAT_DIAGONAL}. */
  static readonly COV_MAT_DEFAULT: CovarianceType = COVARIANCES.diagonal;

  readonly kind = 'EM';
  #settings: EMSettings;

  constructor(options: EMOptions = {}) {
    super();
    const fn = 'EM';
    checkOptions(fn, options);
    const { COV_MAT_SPHERICAL, COV_MAT_DIAGONAL, COV_MAT_GENERIC } = EM;
    const { clustersNumber = 5, covarianceMatrixType = COV_MAT_DIAGONAL, seed = 0 } = options;
    const types = { COV_MAT_SPHERICAL, COV_MAT_DIAGONAL, COV_MAT_GENERIC };
    this.#settings = {
      clustersNumber: checkInteger(fn, 'clustersNumber', clustersNumber, 1),
      covarianceMatrixType: checkFlag(fn, 'covarianceMatrixType', covarianceMatrixType, types),
      termCriteria: inputCriteria(fn, options.termCriteria, DEFAULT_CRITERIA),
      seed: checkInteger(fn, 'seed', seed),
    };
  }

  /** Its options, as given or as loaded. */
  get options(): EMSettings {
    return this.#settings;
  }

  /** Fits the rows of `samples`, starting from their k-means clusters. */
  trainEM(samples: InputArray, options: TrainOptions = {}): Clustering {
    const start = (task: Task) => startByKmeans(task, this.#settings.seed);
    return this.#cluster('EM.trainEM', samples, options, start);
  }

  /** Fits them, starting from a row of `means0` for each cluster. */
  trainE(
    samples: InputArray,
    means0: InputArray,
    options: InitialMixture & TrainOptions = {},
  ): Clustering {
    const start = (task: Task) => startFromMeans(task, means0, options);
    return this.#cluster('EM.trainE', samples, options, start);
  }

  /** Fits them, starting from `probs0`: for each sample, a row with each cluster's probability. */
  trainM(samples: InputArray, probs0: InputArray, options: TrainOptions = {}): Clustering {
    return this.#cluster('EM.trainM', samples, options, (task) => startFromProbs(task, probs0));
  }

  /** How well the mixture, and each cluster, explains each row of `samples`. */
  predictProb(samples: InputArray): Responsibilities {
    const fn = 'EM.predictProb';
    return expect(fn, this.trained(fn), this.inputRows(fn, samples));
  }

  /** {@link predictProb} for one sample. */
  predict2(sample: PlainSample | InputArray): ClusterPrediction {
    const fn = 'EM.predict2';
    const rows = this.inputRows(fn, sample);
    if (rows.rows !== 1) throw argumentError(fn, 'sample', 'one row', `${rows.rows}`, 'BAD_SIZE');
    const { logLikelihoods, labels, probs } = expect(fn, this.trained(fn), rows);
    return { logLikelihood: logLikelihoods.data[0], label: labels.data[0], probs };
  }

  /** A row of CV_64F: each cluster's share. */
  getWeights(): Mat {
    const { weights } = this.trained('EM.getWeights');
    return Mat.wrap(weights.slice(), [1, weights.length]);
  }

  /** CV_64F, with a row for each cluster. */
  getMeans(): Mat {
    return this.trained('EM.getMeans').means.clone();
  }

  /** The covariance matrix of each cluster, as CV_64F. */
  getCovs(): Mat[] {
    return covariancesOf(this.trained('EM.getCovs'));
  }

  /** @hidden */
  protected fit(fn: string, set: TrainingSet, options: EMTrainOptions): Mixture {
    requireEqualWeights(fn, set);
    const task = this.#task(fn, set.samples);
    const classes = options.fromLabels ? classesOf(fn, set) : undefined;
    const start = classes
      ? startFromClasses(task, classes)
      : startByKmeans(task, this.#settings.seed);
    return { ...this.#refine(task, start, options).mixture, classes: classes?.labels };
  }

  /** @hidden */
  protected apply(fn: string, mixture: Mixture, rows: Mat): Mat {
    const clusters = evaluate(fn, mixture, rows).data;
    const labels = Float32Array.from(clusters, (cluster) => mixture.classes?.[cluster] ?? cluster);
    return Mat.wrap(labels, [rows.rows, 1]);
  }

  /** @hidden */
  protected classifies(): boolean {
    return true;
  }

  /** @hidden */
  protected write(mixture: Mixture): object {
    const { covarianceMatrixType: type, termCriteria } = this.#settings;
    // OpenCV evaluates a spherical mixture rightly only when it is called diagonal.
    const isRenamed = type === COVARIANCES.spherical && !mixture.hasOneDeviation;
    return {
      format: 3,
      training_params: {
        nclusters: mixture.means.rows,
        cov_mat_type: isRenamed ? 'diagonal' : nameOf(COVARIANCES, type),
        is_spherical: isRenamed ? 1 : undefined,
        ...writeCriteria(termCriteria),
      },
      weights: this.getWeights(),
      means: mixture.means,
      covs: covariancesOf(mixture),
      class_labels: mixture.classes,
    };
  }

  /** @hidden */
  protected read({ model }: ModelFile): Fitted<Mixture> {
    // OpenCV 2.4 has its settings beside the matrices.
    const params = model.has('training_params') ? model.get('training_params') : model;
    const clusters = params.get('nclusters').integer(1);
    const type = params.get('cov_mat_type', 'covMatType').choice(COVARIANCES);
    const means = model.get('means').mat(clusters);
    const weights = model.get('weights').numbers(clusters);
    if (weights.some((weight) => weight < 0))
      throw model.get('weights').error('must be at least 0');
    const matrices = model.get('covs').items(clusters);
    const spreads = spreadsOf(
      matrices.map((matrix) => matrix.mat(means.cols, means.cols)),
      type,
    );
    this.#settings = {
      clustersNumber: clusters,
      covarianceMatrixType: params.has('is_spherical') ? COVARIANCES.spherical : type,
      termCriteria: readCriteria(params, DEFAULT_CRITERIA),
      seed: 0,
    };
    const mixture = mixtureOf(weights, means, spreads, type === COVARIANCES.spherical);
    const labels = model.get('class_labels');
    const classes = labels.isAbsent ? undefined : readLabels(labels, clusters);
    return { state: { ...mixture, classes }, varCount: means.cols, varIdx: undefined };
  }

  #task(fn: string, given: Mat): Task {
    const { clustersNumber: clusters, covarianceMatrixType: type } = this.#settings;
    if (given.rows < clusters) {
      const accepted = `at least as many as the ${clusters} clusters`;
      throw argumentError(fn, 'samples', accepted, `${given.rows}`, 'BAD_SIZE');
    }
    const samples = packedAs(given, CV_64F).reshape(1);
    // Within the range of floats, no square overflows.
    if (checkRange(samples, { minVal: -(2 ** 127), maxVal: 2 ** 127 }).valid) {
      return { fn, samples, clusters, type };
    }
    throw argumentError(fn, 'samples', 'finite as floats', 'NaN or an infinity');
  }

  #cluster(
    fn: string,
    samples: unknown,
    options: TrainOptions,
    start: (task: Task) => Mixture,
  ): Clustering {
    const task = this.#task(fn, inputImage(fn, 'samples', samples));
    checkOptions(fn, options);
    const { mixture, fit } = this.#refine(task, start(task), options);
    this.adopt({ state: mixture, varCount: task.samples.cols, varIdx: undefined }, undefined);
    return { success: true, ...fit };
  }

  #refine({ fn, samples, type }: Task, start: Mixture, { onProgress }: TrainOptions) {
    const { maxCount, epsilon } = this.#settings.termCriteria;
    return withScope(fn, (scope) => {
      scope.keep(samples);
      let [mixture, previous] = [start, -Infinity];
      for (let step = 1; ; step++) {
        const fit = expect(fn, mixture, samples);
        const [total] = sum(fit.logLikelihoods);
        onProgress?.(step, maxCount);
        const gains = total - previous > epsilon * Math.abs(total);
        if (step === maxCount || !gains) return { mixture, fit };
        [mixture, previous] = [maximise(fn, samples, fit.probs, type), total];
      }
    });
  }
}

import {
  add,
  CV_32F,
  CV_32S,
  CV_64F,
  GEMM_1_T,
  gemm,
  type InputArray,
  Mat,
  mulTransposed,
  REDUCE_SUM,
  reduce,
  vconcat,
} from '@cv/core';
import { checkFlag } from '@cv/core/internal';
import { readLabels, readVariables } from '../model/fields.js';
import type { Fitted, Variables } from '../model/fitted.js';
import { UPDATE_MODEL } from '../model/flags.js';
import type { ModelFile } from '../model/model-file.js';
import type { UpdateOptions } from '../model/options.js';
import { gather } from '../model/samples.js';
import { StatModel } from '../model/stat-model.js';
import {
  classesOf,
  requireEqualWeights,
  rowsByClass,
  type TrainingSet,
} from '../model/training-set.js';
import {
  type Distributions,
  doubles,
  evaluate,
  logDeterminants,
  precisionsOf,
  principalAxes,
  squaresOf,
} from './distributions.js';

/** What {@link NormalBayesClassifier.predictProb} gives. */
export interface ClassDensities {
  /** The label of the first sample. */
  result: number;
  /** The labels, as a column of CV_32S. */
  outputs: Mat;
  /**
   * CV_32F, with a row for each sample and a column for each class in the order of the labels: the
   * class's density times (2π)^(variables / 2). Divide a row by its sum to get probabilities.
   */
  outputProbs: Mat;
}

/** What is known of one class's samples. More can be added to it. */
interface Moments {
  label: number;
  count: number;
  /** Σ x, as a row, and Σ xᵀx. */
  sum: Mat;
  products: Mat;
}

interface Classes extends Distributions {
  readonly axes: Mat;
  /** In the order of the labels. */
  readonly moments: readonly Moments[];
}

/** The variance of a direction in which a class does not vary at all. */
const LEAST_VARIANCE = 2 ** -23;

function covarianceOf({ count, sum, products }: Moments): Mat {
  const beta = 1 / Math.max(count - 1, 1);
  return gemm(sum, sum, { flags: GEMM_1_T, alpha: -beta / count, src3: products, beta });
}

function classesFrom(moments: readonly Moments[], means: Mat, axes: Mat, precisions: Mat): Classes {
  const offsets = Mat.from(logDeterminants(precisions).map((value) => -value / 2));
  return { moments, means, axes, precisions, offsets };
}

function labelsOf({ moments }: Classes, best: Mat): Mat {
  const values = best.data;
  for (let i = 0; i < values.length; i++) values[i] = moments[values[i]].label;
  return best;
}

/**
 * Fits one normal distribution, with a full covariance matrix, to each class, and predicts the one
 * that is densest at a sample. As in OpenCV, all classes count as equally likely beforehand.
 */
export class NormalBayesClassifier extends StatModel<Classes, UpdateOptions> {
  readonly kind = 'NormalBayesClassifier';

  /** The predictions, and how dense each class is at each sample. */
  predictProb(inputs: InputArray): ClassDensities {
    const fn = 'NormalBayesClassifier.predictProb';
    const rows = this.inputRows(fn, inputs);
    const classes = this.trained(fn);
    const densities = doubles(fn, rows.rows, classes.moments.length);
    const outputs = labelsOf(classes, evaluate(fn, classes, rows, { densities }));
    const result = outputs.data[0] ?? Number.NaN;
    return { result, outputs, outputProbs: densities.convertTo(CV_32F) };
  }

  /** @hidden */
  protected fit(fn: string, set: TrainingSet, options: UpdateOptions): Classes {
    checkFlag(fn, 'flags', options.flags ?? 0, { 0: 0, UPDATE_MODEL });
    requireEqualWeights(fn, set);
    const known = this.stateToUpdate(fn, set, options)?.moments ?? [];
    const byLabel = new Map(known.map((moments) => [moments.label, moments]));
    const classes = classesOf(fn, set);
    rowsByClass(classes).forEach((rows, i) => {
      const label = classes.labels[i];
      const samples = gather(fn, set.samples, rows).convertTo(CV_64F);
      const [sum, products] = [reduce(samples, 0, REDUCE_SUM), mulTransposed(samples, true)];
      const old = byLabel.get(label);
      byLabel.set(label, {
        label,
        count: rows.length + (old?.count ?? 0),
        sum: old ? add(sum, old.sum) : sum,
        products: old ? add(products, old.products) : products,
      });
      options.onProgress?.(i + 1, classes.labels.length);
    });

    const moments = [...byLabel.values()].sort((a, b) => a.label - b.label);
    const means = moments.map(({ count, sum }) => sum.convertTo(CV_64F, { alpha: 1 / count }));
    const { axes, variances } = principalAxes(moments.map(covarianceOf));
    return classesFrom(moments, vconcat(means), axes, precisionsOf(variances, LEAST_VARIANCE));
  }

  /** @hidden */
  protected apply(fn: string, classes: Classes, rows: Mat): Mat {
    return labelsOf(classes, evaluate(fn, classes, rows)).convertTo(CV_32F);
  }

  /** @hidden */
  protected classifies(): boolean {
    return true;
  }

  /** @hidden */
  protected write({ moments, means, axes, precisions }: Classes, variables: Variables): object {
    const { varCount, varIdx } = variables;
    return {
      format: 3,
      var_count: means.cols,
      var_all: varCount,
      var_idx: varIdx && Mat.wrap(varIdx, [1, varIdx.length]),
      cls_labels: Mat.from(Int32Array.from(moments, ({ label }) => label)),
      count: moments.map(({ count }) => new Mat([1, means.cols], CV_32S).setTo(count)),
      sum: moments.map(({ sum }) => sum),
      productsum: moments.map(({ products }) => products),
      avg: moments.map((_, i) => means.row(i)),
      inv_eigen_values: moments.map((_, i) => precisions.row(i)),
      cov_rotate_mats: squaresOf(axes),
      c: Mat.wrap(logDeterminants(precisions), [1, moments.length]),
    };
  }

  /** @hidden */
  protected read({ model }: ModelFile): Fitted<Classes> {
    const size = model.get('var_count').integer(1);
    const labels = readLabels(model.get('cls_labels'));
    if (labels.length === 0) throw model.get('cls_labels').error('is empty');
    const each = (key: string, rows: number): Mat[] =>
      model
        .get(key)
        .items(labels.length)
        .map((item) => Mat.wrap(item.numbers(rows * size), [rows, size]));
    const [counts, sums, products] = [each('count', 1), each('sum', 1), each('productsum', size)];
    const moments = Array.from(labels, (label, i) => ({
      label,
      count: counts[i].at(0, 0),
      sum: sums[i],
      products: products[i],
    }));
    const precisions = vconcat(each('inv_eigen_values', 1));
    if (precisions.data.some((value) => value <= 0)) {
      throw model.get('inv_eigen_values').error('must be above 0');
    }
    // The field `c` follows from the precisions, and overflows in OpenCV when there are many.
    const [means, axes] = [vconcat(each('avg', 1)), vconcat(each('cov_rotate_mats', size))];
    return { state: classesFrom(moments, means, axes, precisions), ...readVariables(model, size) };
  }
}

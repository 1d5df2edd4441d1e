/** The two ways of training. Each makes a function that runs one pass and gives its mean error. */
import {
  CV_64F,
  GEMM_1_T,
  GEMM_2_T,
  gemm,
  Mat,
  multiply,
  NORM_L2SQR,
  norm,
  type RNG,
  randShuffle,
  repeat,
  subtract,
} from '@cv/core';
import { type Scope, withScope } from '@cv/core/internal';
import { indicesUpTo } from '../model/samples.js';
import { backpropEpochKernel, passErrorsKernel, rpropStepKernel } from './kernels.js';
import { forEachBlock, forward, layerBuffers, layersOf } from './network.js';
import { type ANN_MLPSettings, activationOf } from './settings.js';

/** All matrices are CV_64F and scaled. A pass changes `weights`. */
export interface Lesson {
  fn: string;
  settings: ANN_MLPSettings;
  inputs: Mat;
  targets: Mat;
  /** With a mean of 1. */
  sampleWeights: Float64Array | undefined;
  weights: Mat;
  rng: RNG;
}

export function backpropagation(lesson: Lesson, scope: Scope): () => number {
  const { settings, inputs, targets, sampleWeights, weights, rng } = lesson;
  const order = Mat.wrap(indicesUpTo(inputs.rows), [1, inputs.rows]);
  const sizes = Mat.from(Int32Array.from(settings.layerSizes)).reshape(1, 1);
  const changes = scope.keep(Mat.zeros(weights.shape, CV_64F));
  const shares = sampleWeights ? Mat.from(sampleWeights) : null;
  return () =>
    backpropEpochKernel.run([
      inputs,
      targets,
      shares,
      randShuffle(order, { rng }),
      sizes,
      weights,
      changes,
      activationOf(settings),
      settings.backpropWeightScale,
      settings.backpropMomentumScale,
    ]) / inputs.rows;
}

export function resilientPropagation(lesson: Lesson, outer: Scope): () => number {
  const { fn, settings, inputs, targets, sampleWeights, weights } = lesson;
  const sizes = settings.layerSizes;
  const gradient = outer.keep(Mat.zeros(weights.shape, CV_64F));
  const state = outer.keep(Mat.zeros([2, weights.cols], CV_64F));
  state.row(0).setTo(settings.rpropDW0);
  const [layers, gradients] = [layersOf(weights, sizes), layersOf(gradient, sizes)];
  const roots = sampleWeights && repeat(sampleWeights.map(Math.sqrt), 1, targets.cols);

  /** Adds some samples' share to the gradient, and returns their squared error. */
  const accumulate = (start: number, end: number, scope: Scope): number => {
    const block = inputs.rowRange(start, end);
    const [outputs, slopes] = [0, 1].map(() => layerBuffers(scope, sizes, end - start));
    const last = forward(settings, layers, block, outputs, slopes);
    const weigh = () => roots && multiply(last, roots.rowRange(start, end), { dst: last });
    subtract(last, targets.rowRange(start, end), { dst: last });
    weigh();
    const loss = norm(last, { normType: NORM_L2SQR });
    weigh();
    // A layer's errors take the place of its outputs, once the layer above has used those.
    for (let i = layers.length - 1; i >= 0; i--) {
      const { matrix: dst, biases } = gradients[i];
      passErrorsKernel.run([outputs[i], slopes[i], biases]);
      gemm(outputs[i - 1] ?? block, outputs[i], { flags: GEMM_1_T, src3: dst, dst });
      if (i > 0) gemm(outputs[i], layers[i].matrix, { flags: GEMM_2_T, dst: outputs[i - 1] });
    }
    return loss;
  };

  return () => {
    let loss = 0;
    forEachBlock(inputs.rows, (start, end) => {
      loss += withScope(fn, (scope) => accumulate(start, end, scope));
    });
    const { rpropDWPlus, rpropDWMinus, rpropDWMin, rpropDWMax } = settings;
    rpropStepKernel.run([
      weights,
      gradient,
      state,
      rpropDWPlus,
      rpropDWMinus,
      rpropDWMin,
      rpropDWMax,
    ]);
    return loss / inputs.rows;
  };
}

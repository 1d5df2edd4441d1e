/** The network that training starts from: its scales, and random weights. */
import { CV_64F, Mat, REDUCE_MAX, REDUCE_MIN, type RNG, reduce } from '@cv/core';
import { layersOf } from './network.js';
import { ACTIVATIONS, type ANN_MLPSettings, responseRange, weightCount } from './settings.js';

function scaleRow(count: number, pairOf: (column: number) => [number, number]): Mat {
  const pairs = Array.from({ length: count }, (_, column) => pairOf(column));
  return Mat.wrap(Float64Array.from(pairs.flat()), [1, 2 * count]);
}

export const unitScale = (count: number): Mat => scaleRow(count, () => [1, 0]);

/** Gives each column the mean 0 and, unless it is constant, the deviation 1. */
export function standardScale({ data, rows, cols }: Mat): Mat {
  const [sums, squares] = [new Float64Array(cols), new Float64Array(cols)];
  for (let i = 0; i < data.length; i++) {
    const offset = data[i] - data[i % cols];
    sums[i % cols] += offset;
    squares[i % cols] += offset * offset;
  }
  return scaleRow(cols, (x) => {
    const variance = squares[x] / rows - (sums[x] / rows) ** 2;
    const factor = variance > 0 ? 1 / Math.sqrt(variance) : 1;
    return [factor, -(data[x] + sums[x] / rows) * factor];
  });
}

/** Maps each column of `responses` onto the range that the output neurons reach with ease. */
export function rangeScale(settings: ANN_MLPSettings, responses: Mat): Mat {
  const [low, high] = responseRange(settings);
  const [least, most] = [REDUCE_MIN, REDUCE_MAX].map((kind) => reduce(responses, 0, kind).data);
  return scaleRow(responses.cols, (x) => {
    const factor = most[x] > least[x] ? (high - low) / (most[x] - least[x]) : 1;
    return [factor, (low + high - factor * (least[x] + most[x])) / 2];
  });
}

export function invertScale({ data, cols }: Mat): Mat {
  return scaleRow(cols / 2, (x) => [1 / data[2 * x], -data[2 * x + 1] / data[2 * x]]);
}

/** Uniform weights that keep each layer's sums about as spread as its inputs (LeCun, 1998). */
export function randomWeights(settings: ANN_MLPSettings, rng: RNG): Mat {
  const { layerSizes, activationFunction, param1, param2 } = settings;
  const weights = new Mat([1, weightCount(layerSizes)], CV_64F);
  const isSigmoid = activationFunction === ACTIVATIONS.SIGMOID_SYM;
  const isRectifier = activationFunction >= ACTIVATIONS.RELU;
  const slope = isSigmoid ? Math.abs(param1 * param2) / 2 : 1;
  layersOf(weights, layerSizes).forEach(({ whole, matrix, biases }, i) => {
    const isLast = i === layerSizes.length - 2;
    // An output rectifier that starts below zero for every sample would never learn.
    const gain = isLast ? (isRectifier ? 0.1 : 0.5) : 1;
    const limit = (gain * Math.sqrt(3 / matrix.rows)) / slope;
    const values = whole.data;
    for (let k = 0; k < whole.total(); k++) values[k] = rng.uniform(-limit, limit);
    if (isLast && activationFunction >= ACTIVATIONS.GAUSSIAN) biases.setTo(0.5);
  });
  return weights;
}

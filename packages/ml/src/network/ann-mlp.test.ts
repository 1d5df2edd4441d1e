import { CV_32F, hconcat, Mat, NORM_L2SQR, norm } from '@cv/core';
import {
  asView,
  bytesOf,
  clouds,
  expectThreadsAgree,
  forAll,
  predictedByOpenCV,
  textOf,
  trainedByOpenCV,
} from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ANN_MLP, RAW_OUTPUT, ROW_SAMPLE } from '../index.js';

const { samples, values, labels } = clouds(150, 3);
const fresh = clouds(60, 3, undefined, 2);
const { IDENTITY, SIGMOID_SYM, GAUSSIAN, RELU, LEAKYRELU, BACKPROP, RPROP } = ANN_MLP;
const ACTIVATIONS = Object.entries({ IDENTITY, SIGMOID_SYM, GAUSSIAN, RELU, LEAKYRELU });
const UNSCALED = ANN_MLP.NO_INPUT_SCALE | ANN_MLP.NO_OUTPUT_SCALE;

describe.each(ACTIVATIONS)('%s', (_, activationFunction) => {
  test("reads OpenCV's file, and writes one that it reads", () => {
    const calls = [
      ['setLayerSizes', Mat.from(Int32Array.of(3, 5, 4, 2))],
      ['setActivationFunction', activationFunction, 0.7, 1.3],
      ['setTermCriteria', [1, 3, 0]],
    ];
    const responses = hconcat([values, labels.convertTo(CV_32F)]);
    let { file } = trainedByOpenCV('ANN_MLP', calls, samples, responses, fresh.samples);
    // OpenCV divides by zero to scale the outputs of the functions that have no bounds.
    file = file.replace(/-?\.Inf/g, '2').replace(/\.Nan/g, '0.5');
    const predictions = predictedByOpenCV('ANN_MLP', file, fresh.samples);
    const network = ANN_MLP.load(bytesOf(file));
    expect(network.predict(asView(fresh.samples))).toMatchMat(predictions, { relative: 1e-6 });
    expect(network.predict(fresh.samples.toArray()[0])).toHaveLength(2);
    const ours = textOf(network, 'xml');
    expect(predictedByOpenCV('ANN_MLP', ours, fresh.samples)).toMatchMat(predictions);
  });

  test.each([BACKPROP, RPROP])('learns a curve by method %i', (trainMethod) => {
    const network = new ANN_MLP({
      layerSizes: [3, 12, 1],
      activationFunction,
      trainMethod,
      backpropWeightScale: 0.02,
      termCriteria: [1, 150, 0],
    }).train(samples, ROW_SAMPLE, values);
    const error = norm(network.predict(fresh.samples), fresh.values, { normType: NORM_L2SQR }) / 60;
    // The responses have a variance of 1, and the best plane leaves 0.03 of it.
    expect(error).toBeLessThan(activationFunction === IDENTITY ? 0.05 : 0.015);
  });
});

test('both methods follow the gradient that finite differences give', () => {
  const size = fc.integer({ min: 1, max: 11 });
  const sizes = fc.array(size, { minLength: 2, maxLength: 4 });
  const activations = fc.constantFrom(IDENTITY, SIGMOID_SYM, GAUSSIAN, LEAKYRELU);
  const functions = {
    [IDENTITY]: (x) => x,
    [SIGMOID_SYM]: (x) => 1.7159 * Math.tanh(x / 3),
    [GAUSSIAN]: (x) => Math.exp(-x * x),
    [LEAKYRELU]: (x) => (x < 0 ? 0.01 * x : x),
  };
  forAll([sizes, activations, fc.nat()], (layerSizes, activationFunction, seed) => {
    const [input] = clouds(1, layerSizes[0], [0], seed).samples.toArray();
    const target = new Array(layerSizes.at(-1)).fill(0.25);
    const afterOneStep = (options) => {
      const settings = { layerSizes, activationFunction, seed, termCriteria: [1, 1, 0] };
      const network = new ANN_MLP({ ...settings, ...options });
      network.train([input], ROW_SAMPLE, [target], { flags: UNSCALED });
      return layerSizes.slice(1).map((_, i) => network.getWeights(i + 1).toArray());
    };
    const start = afterOneStep({ rpropDW0: 1e-300 });
    const descended = afterOneStep({ trainMethod: BACKPROP, backpropWeightScale: 1 });
    const stepped = afterOneStep({ rpropDW0: 1 });
    const pass = (x, rows) =>
      rows
        .at(-1)
        .map((bias, n) => x.reduce((sum, v, i) => sum + v * rows[i][n], bias))
        .map(functions[activationFunction]);
    const loss = () => start.reduce(pass, input).reduce((sum, y) => sum + (y - 0.25) ** 2 / 2, 0);
    start.forEach((rows, layer) => {
      for (const y of [0, rows.length - 1]) {
        const x = seed % rows[y].length;
        const weight = rows[y][x];
        const [above, below] = [1e-6, -1e-6, 0].map((offset) => {
          rows[y][x] = weight + offset;
          return loss();
        });
        const slope = (above - below) / 2e-6;
        expect(weight - descended[layer][y][x]).toBeCloseTo(slope, 6);
        if (Math.abs(slope) < 1e-6) continue;
        expect(weight - stepped[layer][y][x]).toBeCloseTo(Math.sign(slope), 9);
      }
    });
  });
});

test('learns exclusive or with its defaults, as a classifier', () => {
  const corners = [0, 1, 2, 3].map((i) => [i & 1, i >> 1]);
  const trained = new ANN_MLP({ layerSizes: [2, 6, 2] }).train(corners, ROW_SAMPLE, [4, 9, 9, 4]);
  const network = ANN_MLP.load(trained.toBytes());
  expect(corners.map((corner) => network.predict(corner))).toEqual([4, 9, 9, 4]);
  const outputs = network.predict([[0, 1]], { flags: RAW_OUTPUT });
  expect(outputs).toMatchMat(Mat.from([[0, 1]], CV_32F), { tolerance: 0.01 });
});

test.each([BACKPROP, RPROP])('weighs samples, by method %i', (trainMethod) => {
  const options = { activationFunction: IDENTITY, trainMethod, backpropWeightScale: 0.002 };
  const network = new ANN_MLP({ layerSizes: [1, 1], ...options, termCriteria: [1, 2000, 0] });
  network.train([[1], [1]], ROW_SAMPLE, [0, 4], { sampleWeights: [1, 3] });
  expect(network.predict([1])).toBeCloseTo(3, 1);
});

test('UPDATE_WEIGHTS goes on from the present weights, and keeps the scales', () => {
  const network = new ANN_MLP({ layerSizes: [3, 4, 1], rpropDW0: 0.001, termCriteria: [1, 1, 0] });
  network.train(samples, ROW_SAMPLE, values);
  const before = [0, 1, 3, 4].map((layer) => network.getWeights(layer));
  network.train(fresh.samples, ROW_SAMPLE, fresh.values, { flags: ANN_MLP.UPDATE_WEIGHTS });
  expect([0, 3, 4].map((layer) => network.getWeights(layer))).toEqual(before.toSpliced(1, 1));
  expect(norm(network.getWeights(1), before[1], { normType: NORM_L2SQR })).toBeCloseTo(16e-6, 12);
});

test('gives the same on any number of threads', () => {
  const data = clouds(700, 40);
  const network = new ANN_MLP({ layerSizes: [40, 70, 3], termCriteria: [1, 2, 0] });
  expectThreadsAgree(() =>
    network
      .train(data.samples, ROW_SAMPLE, data.labels)
      .predict(data.samples, { flags: RAW_OUTPUT }),
  );
});

test.each([
  [{}, 'BAD_STATE', 'layerSizes'],
  [{ layerSizes: [3] }, 'BAD_SIZE', 'two or more'],
  [{ layerSizes: [4, 1] }, 'BAD_SIZE', 'like the first layer'],
  [{ layerSizes: [3, 2] }, 'BAD_SIZE', 'like the last layer'],
  [{ layerSizes: [3, 1e5, 1e5, 1] }, 'LIMIT_EXCEEDED', 'weights'],
  [
    {
      layerSizes: [3, 1],
      activationFunction: IDENTITY,
      trainMethod: BACKPROP,
      backpropWeightScale: 9,
    },
    'BAD_ARGUMENT',
    'overflowed',
  ],
])('refuses %j', (options, code, text) => {
  expect(() => new ANN_MLP(options).train(samples, ROW_SAMPLE, values)).toThrowCvError(code, text);
});

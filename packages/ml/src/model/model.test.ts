import { CV_32F, Mat } from '@cv/core';
import { expect, test } from 'vitest';
import { COL_SAMPLE, ROW_SAMPLE, StatModel, TrainData, VAR_ORDERED } from './index.js';
import { classesOf } from './training-set.js';

/** Predicts the sum of the variables that it was given, and remembers its training set. */
class Summing extends StatModel {
  kind = 'KNearest';
  fit(_fn, set) {
    this.set = set;
    return set.samples.cols;
  }
  apply(_fn, _state, rows) {
    const sums = rows.toArray().map((row) => row.reduce((a, b) => a + b));
    return Mat.wrap(Float32Array.from(sums), [rows.rows, 1]);
  }
  classifies() {
    return false;
  }
  write(state) {
    return { columns: state };
  }
  read({ model }) {
    const state = model.get('columns').integer(1);
    return { state, varCount: state, varIdx: undefined };
  }
}

const samples = [
  [1, 2, 3],
  [4, 5, 6],
  [7, 8, 9],
  [10, 11, 12],
];
const responses = [6, 15, 24, 35];
const trained = (options?) => new Summing().train(samples, ROW_SAMPLE, responses, options);
const bytes = (text) => new TextEncoder().encode(text);

test('indices, masks and columns choose the same training set', () => {
  const columns = [0, 1, 2].map((i) => samples.map((row) => row[i]));
  const masks = { varIdx: Uint8Array.of(1, 0, 1), sampleIdx: [false, true, false, true] };
  for (const model of [
    trained({ varIdx: [2, 0], sampleIdx: [1, 3] }),
    new Summing().train(columns, COL_SAMPLE, [responses], masks),
  ]) {
    expect([...model.set.samples.data]).toEqual([4, 6, 10, 12]);
    expect([...model.set.responses.data]).toEqual([15, 35]);
    expect(model.predict([1, 100, 2])).toBe(3);
    expect(model.predict([[1, 100, 2]]).toArray()).toEqual([[3]]);
  }
});

test('whole responses are labels unless their type or varType says otherwise', () => {
  expect(trained().set.hasLabels).toBe(true);
  expect(trained({ varType: Array(4).fill(VAR_ORDERED) }).set.hasLabels).toBe(false);
  const floats = new Summing().train(samples, ROW_SAMPLE, Float32Array.of(7, -1, 7, 3));
  expect(floats.set.hasLabels).toBe(false);
  const { labels, indices } = classesOf('test', floats.set);
  expect([...labels, ...indices]).toEqual([-1, 3, 7, 2, 0, 2, 1]);
});

test('calcError weighs the part that it is asked about', () => {
  const data = new TrainData(samples, ROW_SAMPLE, responses, { sampleWeights: [1, 1, 3, 1] });
  const model = new Summing().train(data.setTrainTestSplitRatio(0.5, { shuffle: false }));
  expect(model.calcError(data, false).error).toBe(0);
  expect(model.calcError(data, true).error).toBe(2 ** 2 / 4);
});

test('a shuffled split is seeded, and has each sample once', () => {
  const split = (seed) => {
    const data = new TrainData(new Mat([50, 1], CV_32F), ROW_SAMPLE, null);
    data.setTrainTestSplitRatio(0.8, { seed });
    expect([data.getNTrainSamples(), data.getNTestSamples()]).toEqual([40, 10]);
    return [...data.getTrainSampleIdx().data, ...data.getTestSampleIdx().data];
  };
  expect(split(1)).toEqual(split(1));
  expect(split(1)).not.toEqual(split(2));
  expect(new Set(split(1)).size).toBe(50);
});

test.each(['yaml', 'xml', 'json'])('the schema and varIdx come back from %s', (format) => {
  const variables = [
    { name: '007' },
    { name: 'a: <b>', categories: ['only'] },
    { name: '', categories: ['', '1.50', 'true'] },
  ];
  const schema = { variables, response: { name: 'größe' } };
  const model = Summing.load(trained({ schema, varIdx: [1] }).toBytes({ format }));
  expect(model.schema).toEqual(schema);
  expect(model.predict([1, 2, 4])).toBe(2);
});

test.each([
  [() => new Summing().predict([1]), 'KNearest.predict: the model is not trained'],
  [() => trained().predict([1, 2]), 'must be of 3 variables, as in training, got 2'],
  [() => trained().predict([1, 2, 3], { missing: [0, 1, 0] }), 'variable 1 of sample 0 is missing'],
  [() => new Summing().train(samples, ROW_SAMPLE, [1, 2, NaN, 4]), 'response of sample 2'],
  [() => new Summing().train(samples, ROW_SAMPLE, [1, 2]), 'one for each of 4 samples'],
  [() => trained({ varIdx: [3] }), 'each index of varIdx must be from 0 to 2, got 3'],
  [() => trained({ sampleIdx: new Uint8Array(4) }), 'a mask that selects something'],
  [() => trained({ sampleWeights: [1, -1, 1, 1] }), 'finite and at least 0'],
  [() => Summing.load(bytes('opencv_ml_svm: { C: 1 }')), 'of the kind SVM, not KNearest'],
  [() => Summing.load(bytes('width: 640')), 'KNearest.load: <memory> holds no model'],
  [() => Summing.load(bytes('opencv_ml_knn: { k: 1 }')), 'opencv_ml_knn.columns is missing'],
  [() => Summing.load(bytes('a: [')), /^KNearest.load: <memory>:1/],
])('refuses bad input %#', (call, message) => {
  expect(call).toThrow(message);
});

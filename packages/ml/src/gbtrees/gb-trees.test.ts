import { CV_32F, Mat, transpose } from '@cv/core';
import {
  accuracy,
  asView,
  expectThreadsAgree,
  MIXED_TYPES,
  mixedTable,
  noise,
  random,
  rootMeanSquare,
} from '@cv/testing';
import { describe, expect, test } from 'vitest';
import {
  ABSOLUTE_LOSS,
  COL_SAMPLE,
  DEVIANCE_LOSS,
  GBTrees,
  HUBER_LOSS,
  RAW_OUTPUT,
  ROW_SAMPLE,
  SQUARED_LOSS,
  TrainData,
} from '../index.js';

const [known, unseen] = [mixedTable(1500, 1), mixedTable(400, 2)];
const fit = (responses, settings = {}, options = {}) =>
  new GBTrees({ weakCount: 40, shrinkage: 0.2, maxDepth: 4, ...settings }).train(
    known.samples,
    ROW_SAMPLE,
    responses,
    { varType: MIXED_TYPES, ...options },
  );
const column = (values) => values.map((value) => [value]);
const closeTo = (values, digits = 5) => values.map((value) => expect.closeTo(value, digits));

describe('one full step is what the formulas give', () => {
  const step = { weakCount: 1, shrinkage: 1, subsamplePortion: 1, maxDepth: 1, minSampleCount: 1 };
  const after = (settings, responses, options?) => {
    const samples = column(responses.map((_, i) => (2 * i < responses.length ? 0 : 1)));
    const model = new GBTrees({ ...step, l2Regularization: 0, ...settings });
    return model.train(samples, ROW_SAMPLE, responses, options);
  };
  const sides = (model, options?) => [model.predict([0], options), model.predict([1], options)];
  const responses = [1, 2, 9, 20, 21, 100];

  test('means, drawn towards the mean of all by the regularisation', () => {
    expect(sides(after({ lossFunctionType: SQUARED_LOSS }, responses))).toEqual([4, 47]);
    const held = after({ lossFunctionType: SQUARED_LOSS, l2Regularization: 3 }, responses);
    expect(sides(held)).toEqual([(25.5 + 4) / 2, (25.5 + 47) / 2]);
  });

  test('weighted means and medians', () => {
    const options = { sampleWeights: [1, 1, 8, 3, 1, 0] };
    const means = after({ lossFunctionType: SQUARED_LOSS }, responses, options);
    expect(sides(means)).toEqual(closeTo([7.5, 20.25]));
    expect(sides(after({ lossFunctionType: ABSOLUTE_LOSS }, responses))).toEqual([2, 21]);
    expect(sides(after({ lossFunctionType: ABSOLUTE_LOSS }, responses, options))).toEqual([9, 20]);
  });

  test("Huber's step from the median", () => {
    // The median is 14.5, and nine tenths of the errors are within 85.5, so none is clipped.
    expect(sides(after({ lossFunctionType: HUBER_LOSS }, responses))).toEqual(closeTo([4, 47]));
    // Here they are within 6 of the median, 5, and the outlier pulls by that much.
    const wild = [...Array(11).fill(-1), ...Array(10).fill(11), 1e6];
    expect(sides(after({ lossFunctionType: HUBER_LOSS }, wild))).toEqual(
      closeTo([-1, 11 + 6 / 11]),
    );
  });

  test('Newton steps in log-odds', () => {
    // From p = 1/2, Σ(y − p) / Σp(1 − p) is ∓1.
    const two = after({}, [0, 0, 0, 1, 1, 1, 1, 0]);
    expect(sides(two, { flags: RAW_OUTPUT })).toEqual(closeTo([-1, 1]));
    expect(sides(two, { k: 0 })).toEqual(closeTo([0.5, -0.5]));
    // From p = 1/3, with the hessian 3/2 × p(1 − p) = 1/3.
    const three = after({}, [0, 0, 1, 1, 2, 2]);
    expect(sides(three, { k: 0 })).toEqual(closeTo([Math.log(1 / 3) + 1, Math.log(1 / 3) - 1]));
  });
});

test('classifies, with probabilities that agree with the labels and the scores', () => {
  for (const [name, labels] of [
    ['labels', [-3, 4, 10]],
    ['pairs', [-3, 4]],
  ]) {
    const model = fit(known[name]);
    const { outputs, outputProbs } = model.predictProb(unseen.samples);
    expect(accuracy(outputs, unseen[name])).toBeGreaterThan(0.93);
    expect(model.predict(unseen.samples)).toMatchMat(outputs);
    const sample = unseen.samples.row(7).data;
    const odds = labels.map((_, k) => Math.exp(model.predict(sample, { k })));
    const total = odds.reduce((a, b) => a + b);
    expect(outputProbs.toArray()[7]).toEqual(closeTo(odds.map((value) => value / total)));
  }
});

test('the robust losses ignore wild responses, and the squared one does not', () => {
  const wild = known.truth.map((value, i) => (i % 20 === 0 ? value + 500 : value));
  const [squared, ...robust] = [SQUARED_LOSS, ABSOLUTE_LOSS, HUBER_LOSS].map((lossFunctionType) =>
    rootMeanSquare(fit(wild, { lossFunctionType }).predict(unseen.samples), unseen.truth),
  );
  expect(squared).toBeGreaterThan(10);
  for (const error of robust) expect(error).toBeLessThan(0.35);
});

test.each([1e-25, 1e25])('responses in units of %d are learned alike', (unit) => {
  const predictions = fit(known.truth.map((value) => value * unit)).predict(unseen.samples);
  const scaled = { data: predictions.data.map((value) => value / unit) };
  expect(rootMeanSquare(scaled, unseen.truth)).toBeLessThan(0.2);
});

test('a slice of the rounds predicts as a shorter training does', () => {
  const model = fit(known.labels, { weakCount: 9 });
  const short = fit(known.labels, { weakCount: 4 }).predict(unseen.samples, { k: 2 });
  expect(model.predict(unseen.samples, { slice: [0, 4], k: 2 })).toMatchMat(short);
  const score = (slice) => model.predict([0.5, 9, 0, 1], { slice, k: 1 });
  expect(score([0, 4]) + score([4, 9]) - score([0, 0])).toBeCloseTo(score(undefined), 5);
});

test('learns on which side missing values belong, from NaN or a mask', () => {
  const values = Array.from({ length: 90 }, (_, i) => (i % 3 === 0 ? NaN : i));
  const missing = column(values.map((value) => Number(Number.isNaN(value))));
  const stump = { weakCount: 5, shrinkage: 1, maxDepth: 1, subsamplePortion: 1 };
  for (const [low, none, high] of [
    [0, 0, 1],
    [0, 1, 1],
    [0, 1, 0],
  ]) {
    const labels = values.map((value) => (Number.isNaN(value) ? none : value < 45 ? low : high));
    const model = new GBTrees(stump).train(column(values), ROW_SAMPLE, labels);
    const asked = column([-Infinity, 3, NaN, 80, Infinity]);
    expect([...model.predict(asked).data]).toEqual([low, low, none, high, high]);
    expect(model.predict([3], { missing: [1] })).toBe(none);
    const masked = new GBTrees(stump).train(
      column(values.map((value) => value || 7)),
      ROW_SAMPLE,
      labels,
      { missing },
    );
    expect(masked.toBytes()).toEqual(model.toBytes());
  }
});

test('one split takes any subset of categories, and an unknown one counts as missing', () => {
  const next = random(3);
  const sideOf = Array.from({ length: 200 }, () => Number(next() < 0.3));
  const kinds = Array.from({ length: 630 }, (_, i) => (i < 600 ? 7 * (i % 200) - 50 : NaN));
  const labels = kinds.map((_, i) => (i < 600 ? sideOf[i % 200] : 1));
  const model = new GBTrees({ weakCount: 1, shrinkage: 1, maxDepth: 1, subsamplePortion: 1 });
  model.train(column(kinds), ROW_SAMPLE, labels, { varType: [1] });
  expect([...model.predict(column(kinds)).data]).toEqual(labels);
  expect([model.predict([9999]), model.predict([0.5])]).toEqual([1, 1]);
});

test('importance goes to the variables that matter, and none to those left out', () => {
  const shares = fit(known.truth).getVarImportance().data;
  expect(shares.reduce((a, b) => a + b)).toBeCloseTo(1, 5);
  // The three terms of the truth have the variances 4/3, 2.16 and 64/45.
  expect([...shares]).toEqual(closeTo([0.27, 0.44, 0, 0.29], 1));
  expect(fit(known.truth, {}, { varIdx: [1, 3] }).getVarImportance().data[0]).toBe(0);
});

test('columns, views and selections give the model of the plain rows', () => {
  const settings = { weakCount: 3 };
  const wanted = fit(known.labels, settings).toBytes();
  const options = { varType: MIXED_TYPES };
  const model = new GBTrees({ shrinkage: 0.2, maxDepth: 4, ...settings });
  model.train(asView(transpose(known.samples)), COL_SAMPLE, known.labels, options);
  expect(model.toBytes()).toEqual(wanted);
  const sampleIdx = Array.from(known.labels, (_, i) => i < 500);
  model.train(known.samples.rowRange(0, 500), ROW_SAMPLE, known.labels.slice(0, 500), options);
  expect(fit(known.labels, settings, { sampleIdx }).toBytes()).toEqual(model.toBytes());
  expect(
    fit(known.labels, { ...settings, seed: 1 }).predict(unseen.samples, { k: 0 }).data,
  ).not.toEqual(fit(known.labels, settings).predict(unseen.samples, { k: 0 }).data);
});

test('early stopping keeps the round with the least held-out loss', () => {
  const next = random(5);
  const noisy = (truth) => truth.map((value) => value + 8 * (next() - 0.5));
  const [responses, answers] = [noisy(known.truth), noisy(unseen.truth)];
  const settings = { weakCount: 200, shrinkage: 0.3 };
  const reports = [];
  const stopped = fit(responses, settings, {
    validation: new TrainData(unseen.samples, ROW_SAMPLE, answers),
    earlyStoppingRounds: 6,
    onProgress: (...report) => reports.push(report),
  });
  const whole = fit(responses, { ...settings, weakCount: reports.length });
  const errors = reports.map(([end]) =>
    rootMeanSquare(whole.predict(unseen.samples, { slice: [0, end] }), answers),
  );
  expect(stopped.getRoundCount()).toBe(1 + errors.indexOf(Math.min(...errors)));
  expect(reports.at(-1)).toEqual([stopped.getRoundCount() + 6, 200]);
});

test('early stopping of a classifier takes the held-out part of its own data', () => {
  const labels = known.labels.map((label, i) => (i % 4 === 0 ? known.labels[i + 1] : label));
  const data = new TrainData(known.samples, ROW_SAMPLE, labels).setTrainTestSplitRatio(0.8);
  const model = new GBTrees({ shrinkage: 0.3 }).train(data, { validation: data });
  expect(model.getRoundCount()).toBeGreaterThan(2);
  expect(model.getRoundCount()).toBeLessThan(30);
});

test.each([
  ['many samples', [70000, 5], SQUARED_LOSS],
  ['many variables', [300, 330], HUBER_LOSS],
  ['three classes', [9000, 9], DEVIANCE_LOSS],
])('any number of threads gives the same model of %s', (_, shape, lossFunctionType) => {
  const samples = noise(shape, CV_32F);
  const responses = Int32Array.from({ length: shape[0] }, (_, i) => samples.at(i, 1) / 51);
  for (let i = 0; i < samples.total(); i += 17) samples.data[i] = NaN;
  expectThreadsAgree(() => {
    const model = new GBTrees({ weakCount: 2, maxDepth: 5, lossFunctionType });
    model.train(samples, ROW_SAMPLE, responses);
    const scores = model.predict(samples, { flags: RAW_OUTPUT }).data;
    return [model.toBytes(), scores].map(({ buffer }) => Buffer.from(buffer).toString('base64'));
  });
});

test('one sample, constant responses and no rows are no trouble', () => {
  const model = new GBTrees({ weakCount: 5 }).train([[1, NaN]], ROW_SAMPLE, [2.5]);
  expect(model.predict([0, 0])).toBe(2.5);
  expect(model.predict(new Mat([0, 2], CV_32F)).shape).toEqual([0, 1]);
  expect([...model.getVarImportance().data]).toEqual([0, 0]);
  expect(GBTrees.load(model.toBytes()).predict([0, 0])).toBe(2.5);
});

test('a training that fails leaves the model as it was, and clear empties it', () => {
  const model = fit(known.pairs, { weakCount: 2 });
  const before = model.toBytes();
  const onProgress = () => {
    throw new Error('cancelled');
  };
  expect(() => model.train(known.samples, ROW_SAMPLE, known.truth, { onProgress })).toThrow(
    'cancelled',
  );
  expect(model.toBytes()).toEqual(before);
  model.clear();
  expect(() => model.predict([0, 3, 0, 0])).toThrow('not trained');
});

const quick = (responses, options?) => fit(responses, { weakCount: 2 }, options);

test.each([
  [() => new GBTrees({ lossFunctionType: 2 }), 'lossFunctionType must be SQUARED_LOSS,'],
  [() => new GBTrees({ shrinkage: 0 }), 'shrinkage must be a finite number above 0'],
  [() => new GBTrees({ subsamplePortion: 1.5 }), 'at most 1, got 1.5'],
  [() => fit(known.truth, { lossFunctionType: DEVIANCE_LOSS }), 'each class label must be a whole'],
  [() => quick(new Int32Array(1500)), 'of two or more classes'],
  [() => quick(known.labels, { varType: [1, 1, 0, 0] }), 'categorical variable 0 must be a whole'],
  [() => quick(known.labels, { earlyStoppingRounds: 3 }), 'validation must be given'],
  [
    () => quick(known.labels, { validation: new TrainData([[1]], ROW_SAMPLE, [4]) }),
    'of 4 variables',
  ],
  [() => quick(known.labels).predict([0, 3, 0, 0], { k: 3 }), 'k must be an integer from -1 to 2'],
  [() => quick(known.labels).predict([0, 3, 0, 0], { slice: [0, 3] }), 'slice.end must be'],
  [() => quick(known.truth).predictProb(unseen.samples), 'not a classifier'],
  [
    () => new GBTrees().train(new Mat([5000, 1]), ROW_SAMPLE, [...Array(5000).keys()]),
    'up to 4096 classes',
  ],
])('refuses bad input %#', (call, message) => {
  expect(call).toThrow(message);
});

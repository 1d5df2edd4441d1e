import { CV_32F, Mat } from '@cv/core';
import {
  asView,
  bytesOf,
  clouds,
  expectThreadsAgree,
  forAll,
  opencv,
  predictedByOpenCV,
  textOf,
  trainedByOpenCV,
} from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { RAW_OUTPUT, ROW_SAMPLE, SVM } from '../index.js';

const three = clouds(75, 5);
const two = clouds(50, 5, [-1, 1]);
const tests = clouds(37, 5, undefined, 2).samples;
const termCriteria = [3, 100_000, 1e-6];
const raw = { flags: RAW_OUTPUT };

const setters = (options) =>
  Object.entries({ ...options, termCriteria }).map(([name, value]) => [
    name === 'kernelType' ? 'setKernel' : `set${name[0].toUpperCase()}${name.slice(1)}`,
    value,
  ]);

describe.each([
  ['C_SVC, RBF', { C: 10, gamma: 0.3 }],
  ['C_SVC, LINEAR', { kernelType: SVM.LINEAR, C: 2 }],
  ['C_SVC, POLY', { kernelType: SVM.POLY, gamma: 0.1, coef0: 1, degree: 3 }],
  ['C_SVC, POLY of a broken degree', { kernelType: SVM.POLY, gamma: 0.1, coef0: 1, degree: 1.5 }],
  ['C_SVC, SIGMOID', { kernelType: SVM.SIGMOID, gamma: 0.02, coef0: -0.5, C: 5 }],
  ['C_SVC, CHI2', { kernelType: SVM.CHI2, gamma: 0.5 }],
  ['C_SVC, INTER', { kernelType: SVM.INTER }],
  ['C_SVC, weighted', { gamma: 0.1, classWeights: Mat.from([0.1, 2]) }],
  ['NU_SVC', { type: SVM.NU_SVC, nu: 0.45, gamma: 0.3 }],
  ['ONE_CLASS', { type: SVM.ONE_CLASS, nu: 0.25, gamma: 0.3 }],
  ['EPS_SVR', { type: SVM.EPS_SVR, C: 3, p: 0.05, gamma: 0.2 }],
  ['NU_SVR', { type: SVM.NU_SVR, nu: 0.3, gamma: 0.2 }],
  ['NU_SVR, LINEAR', { type: SVM.NU_SVR, kernelType: SVM.LINEAR, nu: 0.3 }],
])('%s', (_, options) => {
  const responses = options.type >= SVM.EPS_SVR ? two.values : two.labels;
  const theirs = (flags) =>
    trainedByOpenCV('SVM', setters(options), two.samples, responses, tests, flags);

  test("finds OpenCV's solution", () => {
    const svm = new SVM({ ...options, termCriteria }).train(two.samples, ROW_SAMPLE, responses);
    expect(svm.predict(tests, raw)).toMatchMat(theirs(RAW_OUTPUT).predictions, { relative: 2e-4 });
    expect(svm.predict(tests)).toMatchMat(theirs(0).predictions, { relative: 2e-4 });
  });

  test("reads OpenCV's file, and writes one that it reads", () => {
    const { file, predictions } = theirs(RAW_OUTPUT);
    const svm = SVM.load(bytesOf(file));
    expect(svm.predict(tests, raw)).toMatchMat(predictions, { relative: 2e-5 });
    expect(predictedByOpenCV('SVM', textOf(svm, 'xml'), tests, RAW_OUTPUT)).toMatchMat(predictions);
  });
});

test.each([SVM.RBF, SVM.LINEAR])(
  'votes among three classes as OpenCV does, kernel %i',
  (kernelType) => {
    const options = { kernelType, gamma: 0.3 };
    const theirs = trainedByOpenCV('SVM', setters(options), three.samples, three.labels, tests);
    const svm = new SVM({ ...options, termCriteria }).train(
      three.samples,
      ROW_SAMPLE,
      three.labels,
    );
    expect(svm.predict(asView(tests))).toMatchMat(theirs.predictions);
    expect(svm.predict(tests.toArray()[1])).toBe(theirs.predictions.at(1, 0));
    const loaded = SVM.load(bytesOf(theirs.file));
    expect(predictedByOpenCV('SVM', textOf(loaded, 'json'), tests)).toMatchMat(theirs.predictions);
    expect(svm.getSupportVectors().shape).toEqual(loaded.getSupportVectors().shape);
    expect(() => svm.predict(tests, raw)).toThrowCvError('BAD_ARGUMENT', 'more than two classes');
  },
);

test('puts the plane midway between two points', () => {
  const points = [
    [0, 0],
    [4, 0],
    [-3, 1],
  ];
  const svm = new SVM({ kernelType: SVM.LINEAR }).train(points, ROW_SAMPLE, [5, 9, 5]);
  expect(svm.getSupportVectors().toArray()).toEqual([[-0.5, 0]]);
  expect(svm.getUncompressedSupportVectors().toArray()).toEqual(points.slice(0, 2));
  const { rho, alpha, svidx } = svm.getDecisionFunction(0);
  expect([rho, alpha.at(0, 0), svidx.at(0, 0)]).toEqual([-1, 1, 0]);
});

test('meets the conditions of optimality at any size', () => {
  const sizes = [fc.integer({ min: 2, max: 90 }), fc.integer({ min: 1, max: 20 }), fc.nat()];
  forAll(sizes, (rows, cols, seed) => {
    const { samples, labels } = clouds(rows, cols, [0, 1], seed);
    const svm = new SVM({ C: 2, gamma: 0.2, termCriteria }).train(samples, ROW_SAMPLE, labels);
    const { alpha, rho } = svm.getDecisionFunction(0);
    const vectors = svm.getSupportVectors().toArray();
    const values = svm.predict(samples, raw).data;
    samples.toArray().forEach((sample, i) => {
      const distances = vectors.map((v) => v.reduce((sum, x, f) => sum + (x - sample[f]) ** 2, 0));
      const value = distances.reduce((sum, d, k) => sum + alpha.data[k] * Math.exp(-0.2 * d), -rho);
      expect(values[i]).toBeCloseTo(value, 4);
      if (i < 3) expect(svm.predict(sample, raw)).toBe(values[i]);
      const weight = Math.abs(alpha.data[distances.indexOf(0)] ?? 0);
      const margin = i % 2 === 0 ? value : -value;
      if (weight < 2) expect(margin).toBeGreaterThan(1 - 1e-4);
      if (weight > 0) expect(margin).toBeLessThan(1 + 1e-4);
    });
  });
});

test.each([
  ['many pairs', [0, 1, 2, 3, 4, 5, 6, 7, 8], 450, 6],
  ['one wide problem', [0, 1], 200, 9000],
])('gives the same on any number of threads: %s', (_, classes, rows, cols) => {
  const { samples, labels } = clouds(rows, cols, classes);
  expectThreadsAgree(() => {
    const svm = new SVM({ gamma: 'auto', termCriteria: [1, 20, 0] });
    svm.train(samples, ROW_SAMPLE, labels);
    return [svm.getDecisionFunction(0), svm.predict(samples)];
  });
});

test('NU_SVR bounds its coefficients by C, and spends the share nu of them', () => {
  // OpenCV lets them reach 1 here, so the comparisons above keep to C = 1.
  const svm = new SVM({ type: SVM.NU_SVR, C: 0.25, nu: 0.4, gamma: 0.2 });
  const sizes = svm
    .train(two.samples, ROW_SAMPLE, two.values)
    .getDecisionFunction(0)
    .alpha.data.map(Math.abs);
  expect(Math.max(...sizes)).toBe(0.25);
  expect(sizes.reduce((sum, size) => sum + size)).toBeCloseTo(0.25 * 0.4 * 50, 9);
});

test.each([1, 2000])('gives the same with a cache of %i bytes', (cacheBytes) => {
  const train = (options) => new SVM(options).train(two.samples, ROW_SAMPLE, two.labels);
  expect(train({ cacheBytes }).getDecisionFunction(0)).toEqual(train({}).getDecisionFunction(0));
});

test('a tube that holds every sample gives a constant, which can be saved', () => {
  const svm = new SVM({ type: SVM.EPS_SVR, p: 10 }).train([[0], [1], [2]], ROW_SAMPLE, [1, 2, 5]);
  expect(SVM.load(svm.toBytes()).predict([7])).toBe(3);
});

describe('trainAuto', () => {
  // Stripes that only a narrow kernel can follow.
  const samples = Array.from({ length: 120 }, (_, i) => [i / 120]);
  const labels = samples.map((_, i) => Math.floor(i / 15) % 2);

  test('chooses what does best on held-out samples', () => {
    const steps = [];
    const svm = new SVM().trainAuto(samples, ROW_SAMPLE, labels, {
      kFold: 4,
      Cgrid: [0, 0, 0],
      gammaGrid: { minVal: 0.01, maxVal: 1e8, logStep: 40_000 },
      onProgress: (...step) => steps.push(step),
    });
    expect(svm.options).toMatchObject({ C: 1, gamma: 400 });
    expect(svm.predict(samples)).toMatchMat(Mat.from(labels, CV_32F), { outliers: 0.03 });
    expect(steps.at(-1)).toEqual([12, 12]);
  });

  test('tunes regression, and passes over parameters that cannot work', () => {
    const svr = new SVM({ type: SVM.EPS_SVR, kernelType: SVM.LINEAR });
    svr.trainAuto(
      samples,
      ROW_SAMPLE,
      samples.map(([x]) => 3 * x + 0.25),
      { kFold: 2 },
    );
    expect(svr.options.p).toBe(0.01);
    const uneven = samples.map((_, i) => Number(i < 12) + 2 * Number(i === 0));
    const svc = new SVM({ type: SVM.NU_SVC, gamma: 100 });
    svc.trainAuto(samples, ROW_SAMPLE, uneven, { kFold: 3, gammaGrid: [1, 1, 1] });
    expect(svc.options.nu).toBe(0.01);
  });

  test("has OpenCV's default grids", () => {
    const grids = opencv`[[g.minVal, g.maxVal, g.logStep] for g in map(cv2.ml.SVM_getDefaultGridPtr, range(6))]`;
    const ids = [SVM.C, SVM.GAMMA, SVM.P, SVM.NU, SVM.COEF, SVM.DEGREE];
    expect(ids.map((id) => Object.values(SVM.getDefaultGrid(id)))).toEqual(grids);
  });

  test('refuses a grid without end', () => {
    const search = () =>
      new SVM().trainAuto(samples, ROW_SAMPLE, labels, { Cgrid: [1, 9, 1 + 1e-12] });
    expect(search).toThrowCvError('LIMIT_EXCEEDED', 'the grids');
  });
});

test.each([
  [{ C: 0 }, three.labels, 'BAD_ARGUMENT', 'SVM: C must be'],
  [{ kernelType: 9 }, three.labels, 'BAD_ARGUMENT', 'LINEAR, POLY'],
  [{}, three.values, 'BAD_ARGUMENT', 'whole number'],
  [{}, Mat.zeros([75, 1]), 'BAD_ARGUMENT', 'two classes or more'],
  [{ classWeights: [1, 2] }, three.labels, 'BAD_SIZE', 'each of 3 classes'],
  [
    { type: SVM.NU_SVC },
    Array.from({ length: 75 }, (_, i) => +(i < 15)),
    'BAD_ARGUMENT',
    'at most 0.4',
  ],
  [{ kernelType: SVM.POLY, degree: 90 }, three.labels, 'BAD_ARGUMENT', 'not finite'],
  [{ kernelType: SVM.POLY, degree: 0.5, coef0: -12 }, three.labels, 'BAD_ARGUMENT', 'not finite'],
])('refuses %j', (options, responses, code, text) => {
  const train = () => new SVM(options).train(three.samples, ROW_SAMPLE, responses);
  expect(train).toThrowCvError(code, text);
});

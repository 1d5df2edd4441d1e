import { clouds, predictedByOpenCV, textOf } from '@cv/testing';
import { expect, test } from 'vitest';
import {
  ANN_MLP,
  KNearest,
  NormalBayesClassifier,
  ROW_SAMPLE,
  SVM,
  TrainData,
  UPDATE_MODEL,
} from '../index.js';

const prepare = { prepare: true };

test('standardises, encodes categories and fills gaps, also after a file', () => {
  const samples = [
    [7, 100, 5],
    [7, 300, 9],
    [7, Number.NaN, 2],
  ];
  const options = { ...prepare, varIdx: [1, 2], varType: [0, 0, 1] };
  const trained = new KNearest().train(samples, ROW_SAMPLE, [1, 2, 3], options);
  const model = KNearest.load(trained.toBytes({ format: 'xml' }));
  // The second variable has the mean 200 and the deviation 100; two categories are √2 apart.
  expect(model.findNearest([0, 400, 9], 3).dist.toArray()).toEqual([[1, 6, 11]]);
  expect(model.findNearest([0, Number.NaN, 77], 3).dist.toArray()).toEqual([[1, 2, 2]]);
  expect([model.getVarCount(), model.transformsSamples()]).toEqual([3, true]);
  expect(() => model.predict([0, Infinity, 9])).toThrowCvError('BAD_ARGUMENT', 'too large');
  const update = () =>
    model.train(samples, ROW_SAMPLE, [1, 2, 3], { ...options, flags: UPDATE_MODEL });
  expect(update).toThrowCvError('BAD_ARGUMENT', 'cannot be combined with prepare');
});

test('leaves similar variables alone, so that OpenCV predicts the same', () => {
  const { samples, labels } = clouds(30, 3);
  const model = new KNearest().train(samples, ROW_SAMPLE, labels, prepare);
  expect(model.transformsSamples()).toBe(false);
  expect(predictedByOpenCV('KNearest', textOf(model), samples)).toMatchMat(model.predict(samples));
});

test.each([
  new SVM({ gamma: 'auto' }),
  new NormalBayesClassifier(),
  new ANN_MLP({ layerSizes: [3, 6, 2], termCriteria: [1, 50, 0] }),
])('$kind finds a small variable beside a large one and a category', (model) => {
  const samples = Array.from({ length: 120 }, (_, i) => [
    i % 17 ? ((i * 7919) % 101) * 1000 : Number.NaN,
    (i % 2) / 100 + (i % 7) / 2000,
    i % 3,
  ]);
  const data = new TrainData(
    samples,
    ROW_SAMPLE,
    samples.map((_, i) => i % 2),
    { varType: [0, 0, 1] },
  );
  model.train(data.setTrainTestSplitRatio(0.75), prepare);
  expect(model.constructor.load(model.toBytes()).calcError(data, true).error).toBe(0);
});

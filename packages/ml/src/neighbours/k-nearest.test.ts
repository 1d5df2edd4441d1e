import { CV_32F } from '@cv/core';
import {
  bytesOf,
  clouds,
  noise,
  opencv,
  predictedByOpenCV,
  textOf,
  trainedByOpenCV,
} from '@cv/testing';
import { expect, test } from 'vitest';
import { KNearest, ROW_SAMPLE, UPDATE_MODEL } from '../index.js';

// Small whole numbers, so that distances and votes often tie.
const small = (shape, seed) => noise(shape, 0, { seed, low: 0, high: 4 }).convertTo(CV_32F);
const [samples, labels, tests] = [small([90, 3], 1), small([90, 1], 2), small([40, 3], 3)];

test.each([
  [1, true],
  [4, true],
  [7, false],
])("finds OpenCV's %i neighbours, ties included (voting: %s)", (k, isClassifier) => {
  const [result, results, neighborResponses, dist] = opencv`
    model = cv2.ml.KNearest_create()
    model.setIsClassifier(${isClassifier})
    model.train(${samples}, cv2.ml.ROW_SAMPLE, ${labels})
    model.findNearest(${tests}, ${k})`;
  const model = new KNearest({ defaultK: k, isClassifier }).train(samples, ROW_SAMPLE, labels);
  const found = model.findNearest(tests, k);
  expect(found).toMatchObject({ neighborResponses, dist });
  expect(found.result).toBeCloseTo(result, 6);
  expect(model.predict(tests)).toMatchMat(results, { relative: 2e-7 });
});

test("reads OpenCV's file, and writes one that it reads", () => {
  const data = clouds(30, 3);
  const calls = [['setDefaultK', 3]];
  const { file, predictions } = trainedByOpenCV(
    'KNearest',
    calls,
    data.samples,
    data.labels,
    tests,
  );
  const model = KNearest.load(bytesOf(file));
  expect(model.predict(tests)).toMatchMat(predictions);
  expect(predictedByOpenCV('KNearest', textOf(model), tests)).toMatchMat(predictions);
});

test('keeps its own copy of the samples, and takes more', () => {
  const first = samples.rowRange(0, 50).clone();
  const model = new KNearest().train(first, ROW_SAMPLE, labels.rowRange(0, 50));
  first.setTo(0);
  const more = [samples.rowRange(50, 90), ROW_SAMPLE, labels.rowRange(50, 90)];
  model.train(...more, { flags: UPDATE_MODEL });
  const whole = new KNearest().train(samples, ROW_SAMPLE, labels);
  expect(model.findNearest(tests, 5)).toEqual(whole.findNearest(tests, 5));
  const narrow = () => model.train([[1, 2]], ROW_SAMPLE, [1], { flags: UPDATE_MODEL });
  expect(narrow).toThrowCvError('BAD_SIZE', 'of 3 variables');
});

test('asks all samples when there are fewer than k', () => {
  const model = new KNearest({ isClassifier: false }).train([[0], [2]], ROW_SAMPLE, [1, 4]);
  expect(model.predict([5])).toBe(2.5);
  expect(model.findNearest([5], 1e9).dist.toArray()).toEqual([[9, 25]]);
  expect(() => model.findNearest([5], 0)).toThrowCvError('BAD_ARGUMENT', 'k must be');
  expect(() => model.predict([1e30])).toThrowCvError('BAD_ARGUMENT', 'overflow');
});

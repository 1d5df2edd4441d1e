import { CV_32F, CV_64F, Mat } from '@cv/core';
import { noise, opencv } from '@cv/testing';
import { expect, test } from 'vitest';
import { KalmanFilter } from '../index.js';

test.each([CV_32F, CV_64F])('follows OpenCV step by step at depth %i', (type) => {
  const small = (shape, seed) => noise(shape, type, { low: -0.6, high: 0.6, seed });
  const model = {
    transitionMatrix: small([4, 4], 1),
    controlMatrix: small([4, 3], 2),
    measurementMatrix: small([2, 4], 3),
    statePost: small([4, 1], 4),
    measurementNoiseCov: Mat.from(
      [
        [0.5, 0.1],
        [0.1, 0.3],
      ],
      type,
    ),
  };
  const steps = Array.from({ length: 6 }, (_, i) => [small([3, 1], 10 + i), small([2, 1], 20 + i)]);
  const expected = opencv`
kalman = cv2.KalmanFilter(4, 2, 3, ${type})
for name, value in ${model}.items(): setattr(kalman, name, value)
[(kalman.predict(u).copy(), (kalman.predict() if i == 3 else kalman.correct(z)).copy(), kalman.errorCovPost.copy(), kalman.gain.copy()) for i, (u, z) in enumerate(${steps})]`;

  const kalman = new KalmanFilter({
    dynamParams: 4,
    measureParams: 2,
    controlParams: 3,
    type,
    ...model,
  });
  const found = steps.flatMap(([control, measurement], i) => [
    kalman.predict({ control }),
    i === 3 ? kalman.predict() : kalman.correct(measurement),
    kalman.errorCovPost,
    kalman.gain,
  ]);
  for (const [i, mat] of expected.flat().entries()) {
    expect(found[i]).toMatchMat(mat, { tolerance: type === CV_32F ? 1e-5 : 1e-13 });
  }
});

test('gives the mean of the measurements of a constant', () => {
  const kalman = new KalmanFilter({
    dynamParams: 1,
    measureParams: 1,
    type: CV_64F,
    errorCovPost: [1e9],
  });
  kalman.measurementMatrix.setTo(1);
  kalman.processNoiseCov = Mat.zeros([1, 1], CV_32F);
  for (const value of [3, 8, 4, 5]) {
    kalman.predict();
    kalman.correct([value]);
  }
  expect(kalman.statePost.at(0, 0)).toBeCloseTo(5, 6);
  expect(kalman.errorCovPost.at(0, 0)).toBeCloseTo(1 / 4, 6);
});

test('refuses what does not fit, and keeps its state', () => {
  const kalman = new KalmanFilter({ dynamParams: 2, measureParams: 1, statePost: [1, 2] });
  expect(() => kalman.correct([1, 2])).toThrowCvError('BAD_SIZE', 'measurement');
  expect(() => kalman.correct([NaN])).toThrowCvError('BAD_ARGUMENT', 'finite');
  expect(() => kalman.predict({ control: [1] })).toThrowCvError('BAD_SIZE', 'control');
  kalman.processNoiseCov = Mat.eye([3, 3]);
  expect(() => kalman.predict()).toThrowCvError('BAD_SIZE', 'processNoiseCov must be a 2×2 matrix');
  expect([...kalman.statePost.data]).toEqual([1, 2]);
  expect(() => new KalmanFilter(4, 2)).toThrowCvError('BAD_ARGUMENT', 'options');
  expect(() => new KalmanFilter({ dynamParams: 4 })).toThrowCvError(
    'BAD_ARGUMENT',
    'measureParams',
  );
});

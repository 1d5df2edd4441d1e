// What holds for all four matchers.
import { CV_8UC1, CV_8UC3, CV_16SC1, CV_16UC1, Mat, Stream, UMat } from '@cv/core';
import {
  asView,
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  noise,
  oddShapes,
  stereoScene,
} from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { StereoBeliefPropagation, StereoBM, StereoConstantSpaceBP, StereoSGBM } from '../index.js';

const speckles = { speckleWindowSize: 8, speckleRange: 2 };
const MATCHERS = {
  StereoBM: (numDisparities, more = {}) =>
    new StereoBM({ numDisparities, blockSize: 5, disp12MaxDiff: 1, ...speckles, ...more }),
  'StereoBM, normalised': (numDisparities, more = {}) =>
    new StereoBM({ numDisparities, blockSize: 7, preFilterType: 0, minDisparity: -3, ...more }),
  StereoSGBM: (numDisparities, more = {}) =>
    new StereoSGBM({ numDisparities, P1: 70, P2: 300, ...speckles, ...more }),
  'StereoSGBM, eight paths': (numDisparities, more = {}) =>
    new StereoSGBM({ numDisparities, P1: 70, P2: 300, mode: 1, minDisparity: -3, ...more }),
  StereoBeliefPropagation: (ndisp, more = {}) => new StereoBeliefPropagation({ ndisp, ...more }),
  'StereoBeliefPropagation, 16 bits': (ndisp, more = {}) =>
    new StereoBeliefPropagation({ ndisp, msgType: CV_16SC1, ...more }),
  StereoConstantSpaceBP: (ndisp, more = {}) => new StereoConstantSpaceBP({ ndisp, ...more }),
  'StereoConstantSpaceBP, 16 bits': (ndisp, more = {}) =>
    new StereoConstantSpaceBP({ ndisp, msgType: CV_16SC1, ...more }),
};

describe.for(Object.keys(MATCHERS))('%s', (name) => {
  const make = MATCHERS[name];
  const { left, right } = stereoScene([24, 70]);

  test('stays in range at any size, narrower than the range too, and takes views', () => {
    const check = (shape, count) => {
      const [a, b] = [1, 2].map((seed) => noise(shape, CV_8UC1, { seed, high: 40 }));
      const matcher = make(count);
      expectViewsAgree(a, (image, options) =>
        matcher.compute(image, image === a ? b : asView(b), options),
      );
      const { minDisparity, ndisp } = matcher.options;
      const [low, high] = ndisp
        ? [0, count - 1]
        : [16 * (minDisparity - 1), 16 * (minDisparity + count - 1)];
      expect(
        matcher.compute(a, b).data.filter((value) => value < low || value > high),
      ).toHaveLength(0);
    };
    forAll([oddShapes, fc.integer({ min: 1, max: 70 })], check, 12);
    for (const shape of [
      [1, 1],
      [40, 1],
      [1, 40],
      [35, 2],
      [9, 17],
    ])
      check(shape, 16);
  });

  test('gives the same on any number of threads', () => {
    // Unrelated images leave close calls everywhere, which any slip at a seam would tip.
    const [a, b] = [1, 2].map((seed) => noise([131, 230], CV_8UC1, { seed, high: 30 }));
    expectThreadsAgree(() => make(33, { iters: 3, uniquenessRatio: 1 }).compute(a, b));
  });

  test('takes a stream, UMats and `disparity`', async () => {
    const expected = make(16).compute(left, right);
    const stream = new Stream();
    const queued = make(16).compute(new UMat(left), new UMat(right), { stream });
    await stream.waitForCompletion();
    expect(queued).toBeInstanceOf(UMat);
    expect(queued).toMatchMat(expected);
    const disparity = new Mat();
    expect(make(16).compute(left, right, { disparity })).toBe(disparity);
    expect(disparity).toMatchMat(expected);
  });

  test('refuses a search past the memory limit, and leaves dst as it was', () => {
    const dst = new Mat();
    expect(() => make(16, { maxBytes: 1000 }).compute(left, right, { dst })).toThrowCvError(
      'LIMIT_EXCEEDED',
      /needs 1 MiB.*raise maxBytes/,
    );
    expect(dst.empty()).toBe(true);
    expect(make(16, { maxBytes: 2 ** 20 }).compute(left, right)).toEqual(
      make(16).compute(left, right),
    );
  });

  test('names what is wrong with a pair', () => {
    const matcher = make(16);
    expect(() => matcher.compute(left, right.colRange(0, 60))).toThrowCvError(
      'BAD_SIZE',
      'right must be 24×70',
    );
    expect(() => matcher.compute(left, Mat.zeros([24, 70], CV_8UC3))).toThrowCvError(
      'BAD_TYPE',
      'right must be of the type of left',
    );
    expect(() => matcher.compute(left.convertTo(CV_16UC1), right)).toThrowCvError(
      'BAD_TYPE',
      'CV_8U',
    );
    expect(() => matcher.compute(new Mat(), new Mat())).toThrowCvError('BAD_SIZE', 'non-empty');
    expect(() => matcher.compute(left, right, Mat.zeros([24, 70], CV_16SC1))).toThrowCvError(
      'BAD_ARGUMENT',
      'options',
    );
    expect(() => make(2049)).toThrowCvError('BAD_ARGUMENT', 'from 1 to 2048');
  });
});

test('the default limit is 2 GiB', () => {
  const image = Mat.zeros([1500, 4000]);
  for (const matcher of [
    new StereoSGBM({ numDisparities: 256, mode: 1 }),
    new StereoBeliefPropagation({ ndisp: 2048 }),
  ]) {
    expect(() => matcher.compute(image, image)).toThrowCvError(
      'LIMIT_EXCEEDED',
      'limit is 2048 MiB',
    );
  }
});

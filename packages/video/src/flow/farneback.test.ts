import { CV_8UC3, CV_16SC1, CV_32FC1, CV_32FC2, Mat, Stream } from '@cv/core';
import { COLOR_BGR2GRAY, cvtColor, GaussianBlur } from '@cv/imgproc';
import { expectThreadsAgree, expectViewsAgree, forAll, noise, opencv, photo } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  calcOpticalFlowFarneback,
  OPTFLOW_FARNEBACK_GAUSSIAN,
  OPTFLOW_USE_INITIAL_FLOW,
} from '../index.js';

/** Two crops of a photograph, between which everything moves by (3, -2). */
function frames([rows, cols], type = 0) {
  const whole = photo([rows + 2, cols + 3], type);
  return [whole.roi([3, 0, cols, rows]).clone(), whole.roi([0, 2, cols, rows]).clone()];
}

/** Every `step`th row and column of OpenCV's flow and of ours. */
function both([previous, next], options, step) {
  const {
    pyrScale = 0.5,
    levels = 3,
    winsize = 15,
    iterations = 3,
    polyN = 5,
    polySigma = 1.2,
    flags = 0,
    flow = null,
  } = options;
  const settings = [pyrScale, levels, winsize, iterations, polyN, polySigma, flags];
  const expected = opencv`cv2.calcOpticalFlowFarneback(${previous}, ${next}, ${flow}, *${settings})[::${step}, ::${step}].copy()`;
  const some = (list) => list.filter((_, i) => i % step === 0);
  const found = calcOpticalFlowFarneback(previous, next, options).toArray();
  return [Mat.from(some(found).map(some), CV_32FC2), expected];
}

test.each([
  [{}],
  [{ flags: OPTFLOW_FARNEBACK_GAUSSIAN, winsize: 21 }],
  [{ pyrScale: 0.8, levels: 2, winsize: 8, iterations: 1, polyN: 7, polySigma: 0 }],
  [{ levels: 0, iterations: 2, winsize: 101 }],
])('matches OpenCV with %j', (options) => {
  const [found, expected] = both(frames([69, 77]), options, 4);
  expect(found).toMatchMat(expected, { tolerance: 2e-3 });
});

test('starts from a guess as OpenCV does, however rough', () => {
  const flow = noise([69, 77], CV_32FC2, { low: -9, high: 9 });
  for (const levels of [0, 1]) {
    const options = { flow: flow.clone(), levels, flags: OPTFLOW_USE_INITIAL_FLOW };
    const [found, expected] = both(frames([69, 77]), options, 4);
    expect(found).toMatchMat(expected, { tolerance: 2e-3 });
  }
});

test('matches OpenCV at odd sizes', () => {
  const shapes = fc.tuple(fc.integer({ min: 10, max: 14 }), fc.integer({ min: 10, max: 70 }));
  const check = (shape, winsize) => {
    const [found, expected] = both(frames(shape), { winsize, iterations: 1 }, 3);
    expect(found).toMatchMat(expected, { tolerance: 2e-3 });
  };
  forAll([shapes, fc.integer({ min: 5, max: 40 })], check, 12);
});

test('finds a known motion', () => {
  const texture = GaussianBlur(noise([160, 160]), [0, 0], 1);
  const [previous, next] = [texture.roi([3, 0, 150, 150]), texture.roi([0, 2, 150, 150])];
  const inner = calcOpticalFlowFarneback(previous, next).roi([20, 20, 110, 110]);
  expect(inner).toMatchMat(Mat.zeros([110, 110], CV_32FC2).setTo([3, -2]), { tolerance: 0.1 });
});

test('takes any depth and colour, down to one pixel', () => {
  const expected = calcOpticalFlowFarneback(...frames([40, 40]));
  for (const type of [CV_16SC1, CV_32FC1]) {
    expect(calcOpticalFlowFarneback(...frames([40, 40], type))).toMatchMat(expected);
  }
  const colour = frames([40, 40], CV_8UC3);
  expect(calcOpticalFlowFarneback(...colour)).toMatchMat(
    calcOpticalFlowFarneback(...colour.map((frame) => cvtColor(frame, COLOR_BGR2GRAY))),
  );
  expect(calcOpticalFlowFarneback(...frames([1, 1]), { winsize: 1 })).toMatchMat(
    Mat.zeros([1, 1], CV_32FC2),
    { tolerance: 1e-6 },
  );
});

test('keeps a guess that is not a number from spreading past its windows', () => {
  const flow = Mat.zeros([60, 60], CV_32FC2).set(5, 5, [NaN, 1e30]);
  const options = { flow, levels: 0, iterations: 1, flags: OPTFLOW_USE_INITIAL_FLOW };
  const [found, clean] = [options, { levels: 0, iterations: 1 }].map((settings) =>
    calcOpticalFlowFarneback(...frames([60, 60]), settings).rowRange(13, 60),
  );
  expect(found).toMatchMat(clean);
});

test('gives the same on views, threads and a stream', async () => {
  const [previous, next] = frames([130, 141]);
  expectViewsAgree(previous, (view, options) => calcOpticalFlowFarneback(view, next, options));
  for (const flags of [0, OPTFLOW_FARNEBACK_GAUSSIAN]) {
    expectThreadsAgree(() => calcOpticalFlowFarneback(previous, next, { flags }));
  }
  const stream = new Stream();
  const queued = calcOpticalFlowFarneback(previous, next, { stream });
  await stream.waitForCompletion();
  expect(queued).toMatchMat(calcOpticalFlowFarneback(previous, next));
});

test('refuses bad arguments', () => {
  const flow = (options) => () => calcOpticalFlowFarneback(photo(), photo(), options);
  expect(() => calcOpticalFlowFarneback(photo(), photo([9, 9]))).toThrowCvError('BAD_SIZE', 'next');
  expect(flow({ flags: OPTFLOW_USE_INITIAL_FLOW })).toThrowCvError('BAD_ARGUMENT', 'first guess');
  expect(flow({ flow: Mat.zeros([3, 3], CV_32FC2) })).toThrowCvError('BAD_SIZE', 'flow');
  for (const name of [
    'pyrScale',
    'levels',
    'winsize',
    'iterations',
    'polyN',
    'polySigma',
    'flags',
  ]) {
    expect(flow({ [name]: -1 })).toThrowCvError('BAD_ARGUMENT', name);
  }
});

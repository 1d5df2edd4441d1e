import {
  CV_8UC1,
  CV_16S,
  CV_16SC1,
  CV_32FC1,
  CV_32S,
  CV_32SC1,
  CV_64FC1,
  Mat,
  Stream,
  UMat,
} from '@cv/core';
import {
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  noise,
  oddShapes,
  opencv,
} from '@cv/testing';
import { expect, test } from 'vitest';
import { reprojectImageTo3D } from './index.js';

/** A focal length of 500 pixels, a centre at (20, 5) and a baseline of 0.1. */
const RIG = [
  [1, 0, 0, -20],
  [0, 1, 0, -5],
  [0, 0, 0, 500],
  [0, 0, 10, 0],
];

test.for([CV_8UC1, CV_16SC1, CV_32SC1, CV_32FC1])(
  'agrees with OpenCV for type %i and any Q',
  (type) => {
    const map = noise([4, 19], type, { low: 1, high: 12 });
    const Q = noise([4, 4], CV_64FC1, { low: -50, high: 90 });
    noise([1, 4], CV_64FC1, { low: 0.1, high: 1 }).copyTo(Q.row(3));
    for (const handleMissingValues of [false, true]) {
      const expected = opencv`cv2.reprojectImageTo3D(${map}, ${Q}, handleMissingValues=${handleMissingValues})`;
      expect(reprojectImageTo3D(map, Q, { handleMissingValues })).toMatchMat(expected, {
        tolerance: 1e-4,
      });
    }
    for (const ddepth of [CV_16S, CV_32S]) {
      expect(reprojectImageTo3D(map, Q, { ddepth })).toMatchMat(
        opencv`cv2.reprojectImageTo3D(${map}, ${Q}, ddepth=${ddepth})`,
      );
    }
  },
);

test('depth is focal length × baseline / disparity, at any size', () => {
  forAll(
    [oddShapes],
    ([rows, cols]) => {
      const map = noise([rows, cols], CV_32FC1, { low: 1, high: 64 });
      const expected = [...map.data].flatMap((disparity, i) => {
        const z = (500 * 0.1) / disparity;
        return [(((i % cols) - 20) * z) / 500, ((Math.floor(i / cols) - 5) * z) / 500, z, 1];
      });
      expect(reprojectImageTo3D(map, RIG, { dstCn: 4 })).toMatchMat(
        Mat.wrap(Float32Array.from(expected), [rows, cols], 4),
        { tolerance: 1e-5 },
      );
      expectViewsAgree(map, (view, options) => reprojectImageTo3D(view, RIG, options));
    },
    15,
  );
});

test('no disparity is infinitely far, and NaN is not the least value', () => {
  const map = Mat.wrap(Float32Array.of(Number.NaN, 0, -1, 25), [1, 4]);
  const points = reprojectImageTo3D(map, RIG, { handleMissingValues: true });
  expect(points.toArray()[0].map(([, , z]) => z)).toEqual([Number.NaN, Infinity, 10000, 2]);
});

test('gives the same on any number of threads, and on a stream', async () => {
  const map = noise([200, 300], CV_16SC1, { low: 1, high: 64 });
  expectThreadsAgree(() => reprojectImageTo3D(map, RIG, { handleMissingValues: true }));
  const stream = new Stream();
  const queued = reprojectImageTo3D(new UMat(map), RIG, { ddepth: CV_16S, stream });
  await stream.waitForCompletion();
  expect(queued).toBeInstanceOf(UMat);
  expect(queued).toMatchMat(reprojectImageTo3D(map, RIG, { ddepth: CV_16S }));
});

test('refuses bad input', () => {
  const map = Mat.zeros([2, 2]);
  expect(() => reprojectImageTo3D(map, RIG.slice(1))).toThrowCvError('BAD_SIZE', '4×4');
  expect(() => reprojectImageTo3D(map, RIG.with(0, [Number.NaN, 0, 0, 0]))).toThrowCvError(
    'BAD_ARGUMENT',
    'finite',
  );
  expect(() => reprojectImageTo3D(map, RIG, { ddepth: 0 })).toThrowCvError(
    'BAD_ARGUMENT',
    'ddepth',
  );
});

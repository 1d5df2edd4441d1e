import {
  CV_8UC1,
  CV_8UC3,
  CV_16S,
  CV_32F,
  CV_32FC1,
  CV_64F,
  Mat,
  onKernel,
  Stream,
} from '@cv/core';
import {
  expectThreadsAgree,
  expectViewsAgree,
  filterNaively,
  filterTypes,
  forAll,
  noise,
  oddShapes,
  opencv,
  photo,
  roundingOf,
  weighted,
  windowsUpTo,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sepFilter2D } from '../filter/index.js';
import { convolve, filter2D, Laplacian } from './index.js';

test('filter2D agrees with OpenCV', () => {
  const src = photo([9, 14], CV_8UC3);
  const kernel = noise([3, 4], CV_32F, { low: -0.1, high: 0.25 });
  expect(filter2D(src, CV_32F, kernel, { anchor: [3, 0], delta: 2 })).toMatchMat(
    opencv`cv2.filter2D(${src}, cv2.CV_32F, ${kernel}, anchor=(3, 0), delta=2)`,
    { relative: 1e-6 },
  );
});

test('filter2D follows its definition for any type, window, anchor and border', () => {
  forAll(
    [oddShapes, filterTypes, fc.constantFrom(-1, -1, 3, 5, 6), windowsUpTo(7), fc.boolean()],
    (shape, type, ddepth, window, whole) => {
      const src = noise(shape, type, { low: 0, high: 256 });
      const kernel = noise([window.height, window.width], whole ? CV_16S : CV_64F, {
        low: -1,
        high: 2,
      });
      const filter = (image, options) =>
        filter2D(image, ddepth, kernel, { ...window, delta: 3, ...options });
      const depth = ddepth < 0 ? src.depth : ddepth;
      const expected = filterNaively(src, window, weighted(kernel.data, 3), { depth });
      expect(filter(src, {})).toMatchMat(
        expected,
        whole && src.depth < CV_32F ? {} : roundingOf(depth),
      );
      expectViewsAgree(src, filter);
    },
    60,
  );
});

test.for([
  [CV_8UC3, [40, 70]],
  [CV_32FC1, [35, 400]],
  [CV_64F, [400, 60]],
])('large kernels go through the DFT, for type %i', async ([type, shape]) => {
  const src = photo(shape, type);
  // A separable kernel lets another engine give the answer.
  const [x, y] = [21, 30].map(
    (length) => noise([1, length], CV_64F, { low: 0.01, high: 0.06 }).data,
  );
  const kernel = [...y].map((b) => [...x].map((a) => a * b));
  const options = { anchor: [3, 20], delta: 2, borderType: 2 };
  const expected = sepFilter2D(src, -1, x, y, options);
  const kernels = [];
  const stop = onKernel((call) => kernels.push(call.kernel));
  expectViewsAgree(src, (image, more) => filter2D(image, -1, kernel, { ...options, ...more }));
  stop();
  expect(kernels).toContain('fourierTransform');

  const inside = sepFilter2D(src, Math.max(src.depth, CV_32F), x, y, { anchor: [0, 0] });
  const valid = convolve(src, kernel, { ccorr: true });
  expect(valid).toMatchMat(
    inside.roi([0, 0, shape[1] - 20, shape[0] - 29]),
    roundingOf(valid.depth),
  );

  const stream = new Stream();
  filter2D(src, -1, kernel, { ...options, dst: src, stream });
  await stream.waitForCompletion();
  expect(src).toMatchMat(expected, roundingOf(src.depth));
});

test('filter2D gives the same on any number of threads', () => {
  const [src, kernel] = [noise([301, 403], CV_32FC1), noise([5, 5], CV_32F)];
  expectThreadsAgree(() => filter2D(src, -1, kernel));
});

test('convolve flips its kernel, and keeps the places where that fits', () => {
  const image = Mat.from(
    [
      [1, 2, 3],
      [4, 5, 6],
      [7, 8, 10],
    ],
    CV_32F,
  );
  const templ = Mat.from([
    [1, 10],
    [100, 1000],
  ]);
  expect(convolve(image, templ).toArray()).toEqual([
    [1245, 2356],
    [4578, 5690],
  ]);
  expect(convolve(image, templ, { ccorr: true }).toArray()).toEqual([
    [5421, 6532],
    [8754, 10865],
  ]);
  expect(() => convolve(templ, image)).toThrowCvError('BAD_SIZE', 'templ must be no larger');
});

test.for([1, 3, 5, 7, 11])('Laplacian agrees with OpenCV for ksize %i', (ksize) => {
  const src = photo([9, 14], CV_8UC1);
  expect(Laplacian(src, CV_16S, { ksize })).toMatchMat(
    opencv`cv2.Laplacian(${src}, cv2.CV_16S, ksize=${ksize})`,
  );
  expect(Laplacian(src, CV_32F, { ksize, scale: 0.1, delta: 4, borderType: 0 })).toMatchMat(
    opencv`cv2.Laplacian(${src}, cv2.CV_32F, ksize=${ksize}, scale=0.1, delta=4, borderType=0)`,
    { relative: 1e-5 },
  );
});

test('a Laplacian of several steps can be queued', async () => {
  const [src, stream] = [photo(), new Stream()];
  const queued = Laplacian(src, CV_32F, { ksize: 7, stream });
  const expected = Laplacian(src.clone(), CV_32F, { ksize: 7 });
  await stream.waitForCompletion();
  expect(queued).toMatchMat(expected);
});

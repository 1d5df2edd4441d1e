import { DEPTHS, expectThreadsAgree, expectViewsAgree, forAll, noise, opencv } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as cv from '../index.js';

const { CV_8UC3, CV_32F, CV_32S, CV_64F, Mat, SORT_DESCENDING, sort, sortIdx } = cv;

test.for([0, 1, 16, 17])('agrees with OpenCV for flags %i', (flags) => {
  const src = noise([5, 7], CV_32F);
  expect(sort(src, flags)).toMatchMat(opencv`cv2.sort(${src}, ${flags})`);
  expect(sortIdx(src, flags)).toMatchMat(opencv`cv2.sortIdx(${src}, ${flags})`);
  expectViewsAgree(src, (mat, options) => sort(mat, flags, options));
  expectViewsAgree(src, (mat, options) => sortIdx(mat, flags, options));
});

test.for(DEPTHS)('is a stable sort at any length, for depth %i', (depth) => {
  const lengths = fc.oneof(...[40, 300, 3000].map((max) => fc.integer({ min: 1, max })));
  const check = (length, descending, seed) => {
    const src = noise([1, length], depth, seed % 3 ? { seed } : { seed, low: 0, high: 5 });
    const { data } = src;
    const order = Array.from(data.keys()).sort(
      (i, j) => (data[i] - data[j]) * (descending ? -1 : 1),
    );
    const flags = descending ? SORT_DESCENDING : 0;
    expect(sortIdx(src, flags)).toMatchMat(Mat.from([order], CV_32S));
    expect(sort(src, flags, { dst: src.clone() })).toMatchMat(
      Mat.from([order.map((i) => data[i])], depth),
    );
  };
  forAll([lengths, fc.boolean(), fc.nat()], check, 30);
  check(2900, true, 1);
});

test.for([CV_32F, CV_64F])('puts NaN of either sign above infinity, for depth %i', (depth) => {
  const src = Mat.from([[NaN, Infinity, NaN, -Infinity, 0]], depth);
  new Uint8Array(src.data.buffer)[src.elemSize() - 1] |= 0x80;
  expect([...sort(src, 0).data]).toEqual([-Infinity, 0, Infinity, NaN, NaN]);
  expect([...sortIdx(src, SORT_DESCENDING).data]).toEqual([0, 2, 1, 4, 3]);
});

test('works in place, on nothing, and on any number of threads', () => {
  const src = noise([300, 500], CV_32F);
  expectThreadsAgree(() => [sort(src, 1), sortIdx(src, 0)]);
  const dst = src.clone();
  expect(sort(dst, 0, { dst })).toMatchMat(sort(src, 0));
  expect(sort(Mat.zeros([0, 3]), 1).shape).toEqual([0, 3]);
});

test('names the argument that is wrong', () => {
  expect(() => sort(noise([2, 2], CV_8UC3), 0)).toThrowCvError('BAD_TYPE', 'of 1 channel');
  expect(() => sortIdx(noise([2, 2]), 2)).toThrowCvError('BAD_ARGUMENT', 'SORT_DESCENDING');
});

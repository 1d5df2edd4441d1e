import { noise, opencv } from '@cv/testing';
import { expect, test } from 'vitest';
import { batchDistance, CV_8U, CV_32F, CV_32S, NORM_HAMMING, NORM_L1 } from '../index.js';

const [query, train] = [noise([6, 16]), noise([9, 16], CV_8U, { seed: 2 })];
const mask = noise([6, 9], CV_8U, { seed: 3, low: 0, high: 2 });

test.for([
  [NORM_HAMMING, -1],
  [NORM_L1, CV_32S],
  [NORM_L1, CV_32F],
])('lists the nearest as OpenCV does, for norm %i and dtype %i', ([normType, dtype]) => {
  for (const K of [2, 20]) {
    const [dist, nidx] =
      opencv`cv2.batchDistance(${query}, ${train}, ${dtype}, normType=${normType}, K=${K}, mask=${mask})`;
    expect(batchDistance(query, train, dtype, { normType, K, mask })).toEqual({ dist, nidx });
  }
});

test('gives every distance, and the farthest for a masked pair', () => {
  const { dist, nidx } = batchDistance(
    [[0, 0]],
    [
      [3, 4],
      [1, 0],
      [5, 12],
    ],
    -1,
    { mask: [[1, 0, 1]] },
  );
  expect(dist.toArray()).toEqual([[5, 3.4028234663852886e38, 13]]);
  expect(nidx.shape).toEqual([1, 0]);
});

test('crosscheck keeps mutual pairs', () => {
  const { nidx } = batchDistance([[0], [1], [9]], [[2], [8]], -1, { K: 1, crosscheck: true });
  expect([...nidx.data]).toEqual([-1, 0, 1]);
});

test('update continues a search through more rows', () => {
  const options = { normType: NORM_L1, K: 3 };
  const found = batchDistance(query, train.rowRange(0, 7), -1, options);
  batchDistance(query, train.rowRange(7, 9), -1, { ...options, ...found, update: 7 });
  expect(found).toEqual(batchDistance(query, train, -1, options));
});

test('takes no rows, and names the argument that is wrong', () => {
  expect(batchDistance(query, train.rowRange(0, 0), -1, { K: 2 }).dist.shape).toEqual([6, 0]);
  expect(() => batchDistance(query, noise([2, 3]), -1)).toThrowCvError(
    'BAD_SIZE',
    'src2 must be 16 wide',
  );
  expect(() => batchDistance(query, train, CV_8U)).toThrowCvError('BAD_ARGUMENT', 'dtype');
  expect(() => batchDistance(query, train, -1, { mask: query })).toThrowCvError('BAD_SIZE', '6×9');
  expect(() => batchDistance(query, train, -1, { crosscheck: true })).toThrowCvError(
    'BAD_ARGUMENT',
    'K must be 1',
  );
});

import { CV_8UC1, CV_16SC1, CV_32FC1, Mat, Stream } from '@cv/core';
import { asView, expectThreadsAgree, forAll, noise, oddShapes, opencv } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { filterSpeckles } from './index.js';

test.for([CV_8UC1, CV_16SC1])('agrees with OpenCV for type %i', (type) => {
  const src = noise([20, 70], type, { low: 0, high: 9 });
  for (const [newVal, size, maxDiff] of [
    [0, 3, 1],
    [4, 40, 2],
    [200, 1, 0],
    [2.5, 6, 1.5],
  ]) {
    const expected = opencv`cv2.filterSpeckles(${src}, ${newVal}, ${size}, ${maxDiff})[0]`;
    expect(filterSpeckles(src.clone(), newVal, size, maxDiff)).toMatchMat(expected);
  }
});

function byFlooding(src, blank, maxSize, maxDiff) {
  const { rows, cols, data } = src;
  const result = src.clone();
  const seen = new Set();
  for (let start = 0; start < data.length; start++) {
    if (seen.has(start) || data[start] === blank) continue;
    const patch = [start];
    seen.add(start);
    for (const i of patch) {
      const beside = [
        i % cols > 0 ? i - 1 : -1,
        (i + 1) % cols > 0 ? i + 1 : -1,
        i - cols,
        i + cols,
      ];
      for (const j of beside) {
        if (j < 0 || j >= rows * cols || seen.has(j) || data[j] === blank) continue;
        if (Math.abs(data[i] - data[j]) > maxDiff) continue;
        seen.add(j);
        patch.push(j);
      }
    }
    if (patch.length <= maxSize) for (const i of patch) result.data[i] = blank;
  }
  return result;
}

test('finds the patches that flooding does, at any size and in a view', () => {
  const shapes = fc.oneof(oddShapes, fc.constantFrom([5, 64], [5, 128], [5, 65]));
  forAll(
    [shapes, fc.constantFrom(CV_8UC1, CV_16SC1), fc.nat(30), fc.nat(3)],
    (shape, type, size, maxDiff) => {
      const src = noise(shape, type, { seed: size, low: 0, high: 7 });
      const view = filterSpeckles(asView(src), 2, size, maxDiff);
      expect(view.adjustROI(1, 1, 1, 2)).toMatchMat(
        asView(byFlooding(src, 2, size, maxDiff)).adjustROI(1, 1, 1, 2),
      );
    },
  );
});

test('the extremes of 16 bits are far apart', () => {
  const extremes = () => Mat.wrap(Int16Array.of(-32768, 32767), [1, 2]);
  expect([...filterSpeckles(extremes(), 0, 1, 65534).data]).toEqual([0, 0]);
  expect(filterSpeckles(extremes(), 0, 1, 1e9)).toEqual(extremes());
});

test('gives the same on any number of threads, and on a stream', async () => {
  const src = noise([300, 700], CV_16SC1, { low: 0, high: 9 });
  expectThreadsAgree(() => filterSpeckles(src.clone(), 0, 500, 3));
  const stream = new Stream();
  const queued = filterSpeckles(src.clone(), 0, 500, 3, { stream });
  await stream.waitForCompletion();
  expect(queued).toMatchMat(filterSpeckles(src, 0, 500, 3));
});

test('refuses bad input', () => {
  expect(() => filterSpeckles(Mat.zeros([3, 3], CV_32FC1), 0, 1, 1)).toThrowCvError(
    'BAD_TYPE',
    'CV_16S',
  );
  expect(() => filterSpeckles(Mat.zeros([3, 3]), -16, 1, 1)).toThrowCvError(
    'BAD_ARGUMENT',
    'newVal',
  );
  expect(() => filterSpeckles([[1]], 0, 1, 1)).toThrowCvError('BAD_ARGUMENT', 'a Mat');
});

import { inspect } from 'node:util';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { asView, noise } from '@cv/testing';
import { describe, expect, test } from 'vitest';
import {
  asMat,
  CV_8U,
  CV_8UC1,
  CV_8UC3,
  CV_8UC4,
  CV_16SC2,
  CV_32F,
  CV_32FC2,
  CV_32S,
  CV_64F,
  CV_64FC2,
  CV_64FC3,
  Mat,
  saturateCast,
  toPoints,
  UMat,
  USAGE_ALLOCATE_HOST_MEMORY,
} from '../index.js';

const counting = (shape, channels = 1) => {
  const length = shape.reduce((a, b) => a * b) * channels;
  return Mat.wrap(
    Int32Array.from({ length }, (_, i) => i),
    shape,
    channels,
  );
};

describe('making matrices', () => {
  test('wrap shares the array and describes it', () => {
    const data = new Int16Array(24);
    const mat = Mat.wrap(data, [3, 4], 2);
    expect(mat).toMatchObject({ rows: 3, cols: 4, channels: 2, type: CV_16SC2, step: 16, dims: 2 });
    expect([mat.total(), mat.elemSize(), mat.elemSize1(), mat.step1()]).toEqual([12, 4, 2, 8]);
    expect(mat.data).toBe(data);
    expect(() => Mat.wrap(data, [5, 5])).toThrowCvError('BAD_SIZE', 'data must be 25 values long');
    expect(() => Mat.wrap(new Uint32Array(1), [1, 1])).toThrowCvError('BAD_TYPE', 'Uint32Array');
  });

  test('zeros, ones, eye and diag', () => {
    expect(Mat.zeros({ width: 3, height: 1 }).toArray()).toEqual([[0, 0, 0]]);
    expect(Mat.ones([1, 2], CV_32FC2).toArray()).toEqual([
      [
        [1, 0],
        [1, 0],
      ],
    ]);
    expect(Mat.eye([2, 3], CV_64F).toArray()).toEqual([
      [1, 0, 0],
      [0, 1, 0],
    ]);
    expect(Mat.diag([[4, 5]]).toArray()).toEqual([
      [4, 0],
      [0, 5],
    ]);
  });

  test('from copies, and takes a type', () => {
    expect(Mat.from([[1.5, 300, -2]], CV_8U).toArray()).toEqual([[2, 255, 0]]);
    expect(
      Mat.from(
        [
          [1, 2],
          [3, 4],
        ],
        CV_32FC2,
      ),
    ).toMatchObject({ shape: [2, 1], type: CV_32FC2 });
    expect(
      Mat.from(
        [
          [
            [1, 2],
            [3, 4],
          ],
        ],
        CV_32S,
      ).shape,
    ).toEqual([1, 2, 2]);
    const data = Uint8Array.of(1, 2, 3, 4, 5, 6);
    const copy = Mat.from(data, CV_8UC3);
    data.fill(0);
    expect(copy.toArray()).toEqual([[[1, 2, 3]], [[4, 5, 6]]]);
  });

  test('every form of InputArray', () => {
    expect(asMat([1, 2])).toMatchObject({ shape: [2, 1], type: CV_64F });
    expect(asMat([[[1, 2, 3]]])).toMatchObject({ shape: [1, 1], type: CV_64FC3 });
    expect(
      asMat([
        { x: 1, y: 2 },
        { x: 3, y: 4 },
      ]),
    ).toMatchObject({ shape: [2, 1], type: CV_64FC2 });
    expect(asMat(new Float32Array(5))).toMatchObject({ shape: [5, 1], type: CV_32F });
    expect(asMat({ data: new Uint8ClampedArray(24), width: 3, height: 2 })).toMatchObject({
      shape: [2, 3],
      type: CV_8UC4,
    });
    expect(asMat([]).empty()).toBe(true);
    expect(
      toPoints([
        [1, 2],
        [3, 4],
      ]),
    ).toEqual([
      { x: 1, y: 2 },
      { x: 3, y: 4 },
    ]);
    expect(toPoints([{ x: 1, y: 2, z: 3 }])).toEqual([{ x: 1, y: 2, z: 3 }]);
  });

  test('bad data is named', () => {
    expect(() => asMat([[1, 2], [3]])).toThrowCvError(
      'BAD_SIZE',
      '2 long, like the first, got [3]',
    );
    expect(() => asMat([1, '2'])).toThrowCvError('BAD_ARGUMENT', 'must be a number, got "2"');
    expect(() => asMat(Promise.resolve())).toThrowCvError('BAD_ARGUMENT', '`await` missing');
    expect(() => Mat.zeros([2, -1])).toThrowCvError('BAD_ARGUMENT', 'at least 0, got -1');
    expect(() => Mat.zeros([2, 2], 7)).toThrowCvError('BAD_TYPE');
    expect(() => Mat.zeros([2 ** 30, 2 ** 30])).toThrowCvError('LIMIT_EXCEEDED', 'under 4 GiB');
  });

  test('create keeps memory that fits, and assignTo shares it', () => {
    const mat = counting([2, 2]);
    expect(mat.create([2, 2], CV_32S).at(1, 1)).toBe(3);
    const other = mat.assignTo(new Mat());
    other.set(0, 0, 9);
    expect(mat.at(0, 0)).toBe(9);
    expect(mat.create([1, 2], CV_8UC1).toArray()).toEqual([[0, 0]]);
  });
});

describe('views', () => {
  test('share memory with their parent', () => {
    const mat = counting([4, 5]);
    const view = mat.roi({ x: 1, y: 2, width: 3, height: 2 });
    expect(view.toArray()).toEqual([
      [11, 12, 13],
      [16, 17, 18],
    ]);
    expect([view.isContinuous(), view.isSubmatrix(), mat.isSubmatrix(), view.data[0]]).toEqual([
      false,
      true,
      false,
      11,
    ]);
    view.col(1).setTo(-1);
    expect(mat.col(2).toArray().flat()).toEqual([2, 7, -1, -1]);
    expect(view.clone().data).toEqual(Int32Array.of(11, -1, 13, 16, -1, 18));
    expect(() => mat.roi([3, 0, 3, 1])).toThrowCvError('BAD_SIZE', '5 wide and 4 high');
    expect(() => mat.row(4)).toThrowCvError('BAD_ARGUMENT', 'from 0 to 3');
  });

  test('diagonals', () => {
    const mat = counting([3, 4]);
    expect([-1, 0, 2].map((d) => mat.diag(d).toArray().flat())).toEqual([
      [4, 9],
      [0, 5, 10],
      [2, 7],
    ]);
  });

  test('reshape', () => {
    const mat = counting([2, 6]);
    expect(mat.reshape(3).shape).toEqual([2, 2]);
    expect(mat.reshape(2, 6).shape).toEqual([6, 1]);
    expect(mat.reshape(1, [2, 3, 2]).at(1, 2, 0)).toBe(10);
    expect(mat.colRange(2, 6).reshape(2).pixel(1, 1)).toEqual([10, 11]);
    expect(() => mat.reshape(5)).toThrowCvError('BAD_SIZE', 'holds 12 values');
    expect(() => mat.colRange(0, 2).reshape(1, 4)).toThrowCvError('BAD_SIZE', 'continuous');
  });

  test('locateROI and adjustROI', () => {
    const view = counting([10, 8], 3).roi([2, 3, 4, 5]).roi([1, 1, 2, 2]);
    expect(view.locateROI()).toEqual({
      wholeSize: { width: 8, height: 10 },
      offset: { x: 3, y: 4 },
    });
    view.adjustROI(1, 100, -1, 1);
    expect([view.shape, view.locateROI().offset, view.at(0, 0)]).toEqual([
      [7, 2],
      { x: 4, y: 3 },
      84,
    ]);
  });

  test('of more than two dimensions reach kernels', () => {
    const mat = counting([3, 4, 50]);
    const view = mat.roi([
      [1, 3],
      [0, 2],
      [1, 3],
    ]);
    expect(view.clone().toArray()).toEqual([
      [
        [201, 202],
        [251, 252],
      ],
      [
        [401, 402],
        [451, 452],
      ],
    ]);
    view.setTo(-1);
    expect(mat.data.filter((value) => value < 0)).toHaveLength(8);
    expect([mat.at(2, 1, 2), mat.at(2, 2, 2), mat.rows]).toEqual([-1, 502, -1]);
  });

  test('checkVector', () => {
    expect(
      [counting([5, 1], 2), counting([5, 2]), counting([1, 5, 2]), counting([5, 3])].map((mat) =>
        mat.checkVector(2),
      ),
    ).toEqual([5, 5, 5, -1]);
    expect(counting([5, 2]).checkVector(2, { depth: CV_32F })).toBe(-1);
    expect(asView(counting([5, 2])).checkVector(2)).toBe(-1);
  });
});

test('elements saturate, and indices are checked', () => {
  const mat = Mat.zeros([2, 2], CV_8UC3).set(1, 0, [300, 2.5, -4]).set(0, 1, 2, 7);
  expect([mat.pixel(1, 0), mat.pixel(0, 1), mat.at(1, 0, 1)]).toEqual([[255, 2, 0], [0, 0, 7], 2]);
  expect(() => mat.at(2, 0)).toThrowCvError('BAD_ARGUMENT', 'from 0 to 1, got 2');
  expect([0.5, 1.5, -2.5, Number.NaN, 1e10].map((x) => saturateCast(x, CV_32S))).toEqual([
    0,
    2,
    -2,
    0,
    2 ** 31 - 1,
  ]);
});

test('prints readably', () => {
  expect(
    inspect(
      Mat.from(
        [
          [1, 0.1],
          [-20, 3],
        ],
        CV_32F,
      ),
    ),
  ).toBe('Mat 2×2 CV_32FC1 [\n  [  1, 0.1],\n  [-20,   3]\n]');
  expect(inspect(Mat.zeros([1080, 1920], CV_8UC3)).split('\n')).toHaveLength(9);
});

test('crosses to another thread without a copy', () => {
  const mat = noise([30, 40], CV_8UC3).clone();
  const view = mat.roi([3, 4, 10, 10]);
  const expected = view.clone();
  const { port1, port2 } = new MessageChannel();
  port1.postMessage(view, [view.data.buffer]);
  expect(asMat(receiveMessageOnPort(port2).message)).toMatchMat(expected);
  port1.close();
  expect(() => mat.clone()).toThrowCvError('BAD_STATE', 'detached');
  expect(() => expected.copyTo(view)).toThrowCvError('BAD_STATE', 'detached');
});

test('a UMat works on the host, and gives UMats', () => {
  const mat = counting([2, 3]);
  const copy = new UMat(mat, { usageFlags: USAGE_ALLOCATE_HOST_MEMORY });
  const shared = mat.getUMat();
  mat.set(0, 0, 50);
  expect([copy.at(0, 0), shared.at(0, 0)]).toEqual([0, 50]);
  for (const result of [copy.row(1), copy.clone(), copy.convertTo(CV_32F), UMat.eye([2, 2])]) {
    expect(result).toBeInstanceOf(UMat);
  }
  expect(copy.row(1).usageFlags).toBe(USAGE_ALLOCATE_HOST_MEMORY);
  expect(copy.getMat()).not.toBeInstanceOf(UMat);
  expect(shared.handle()).toBe(mat.data.buffer);
});
